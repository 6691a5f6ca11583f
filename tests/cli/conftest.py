import sys

import pytest

from nx_lpig.cli.main import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(
        "name,start,end,pay\nlong,0,9,1\na,1,2,0.1\nb,4,5,7\nc,7,8,0.2\n"
    )
    return tmp_path


@pytest.fixture
def run(capsys):
    """The exit status, standard output and standard error."""

    def run(*arguments):
        return main(list(map(str, arguments))), *capsys.readouterr()

    return run


@pytest.fixture
def on_screen(run, monkeypatch):
    """The lines that a terminal of 24 by 80 shows."""

    def on_screen(*arguments):
        with monkeypatch.context() as patch:
            patch.setenv("LINES", "24")
            patch.setenv("COLUMNS", "80")
            patch.setattr(sys.stdout, "isatty", lambda: True)
            status, out, _ = run(*arguments)
        assert status == 0
        return out.splitlines()

    return on_screen
