"""An uncompiled package says so, once, with the remedy."""

import itertools
import sys
import sysconfig
import warnings

import families
import pytest

import nx_lpig
from nx_lpig.core import native, uncompiled


@pytest.fixture
def caught(monkeypatch):
    """The warnings of a process that has just started."""
    monkeypatch.setattr(uncompiled, "_checks", itertools.count(1))
    uncompiled.warn_once.cache_clear()
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield caught
        uncompiled.warn_once()


def test_only_an_uncompiled_package_warns_and_only_once_on_large_input(caught):
    small, large = (nx_lpig.IntervalGraph(families.easy(size)) for size in (100, 10_000))
    nx_lpig.longest_path(small)
    assert not caught
    nx_lpig.longest_path(large)
    nx_lpig.longest_path(large)
    assert len(caught) == (not uncompiled.is_compiled())


def test_long_work_on_few_nodes_warns_too(caught):
    native.check_signals(10**6)
    assert not caught
    for _ in range(1000):
        native.check_signals(10**6)
    assert len(caught) == (not uncompiled.is_compiled())


def test_the_warning_blames_the_compiler_only_where_there_is_none(tmp_path, monkeypatch):
    compiler = tmp_path / "cc.exe"
    compiler.touch(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CC", "./cc.exe -O2")
    assert "installed without" in uncompiled.cause(tmp_path)
    (tmp_path / "setup.py").touch()
    assert f"source in {tmp_path}" in uncompiled.cause(tmp_path)
    assert "compiler" not in uncompiled.cause(tmp_path).replace(str(tmp_path), "")
    monkeypatch.setattr(sysconfig, "get_config_h_filename", lambda: "absent.h")
    assert "headers are missing" in uncompiled.cause(tmp_path)
    monkeypatch.setenv("CC", "no-such-compiler")
    assert "No C compiler" in uncompiled.cause(tmp_path)


@pytest.mark.parametrize(
    ("platform", "command", "remedy"),
    [
        ("win32", None, "Build Tools"),
        ("darwin", "absent", "xcode-select"),
        ("linux", "absent", "GCC"),
    ],
)
def test_the_remedy_suits_the_system(tmp_path, monkeypatch, platform, command, remedy):
    sysconfig.get_config_vars()  # which it reads once, by the platform's name
    with monkeypatch.context() as patch:
        patch.delenv("CC", raising=False)
        patch.setitem(sysconfig.get_config_vars(), "CC", command)
        patch.setattr(sys, "platform", platform)
        cause = uncompiled.cause(tmp_path)
    assert remedy in cause
    assert "--force-reinstall" in cause
