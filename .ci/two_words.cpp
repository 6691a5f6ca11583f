/* Each operator of the class in weight128.h, against __int128. It traps at the first difference. */
#include "weight128.h"

__extension__ typedef __int128 Signed;
__extension__ typedef unsigned __int128 Unsigned;

static void expect(bool holds) {
    if (!holds) __builtin_trap();
}

static void expect(Weight128 found, Unsigned expected) {
    expect(found.low == uint64_t(expected) && found.high == uint64_t(expected >> 64));
}

template <class T> static void convert(uint64_t word) { expect(T(word), Unsigned(T(word))); }

static void compare(Unsigned x, Unsigned y) {
    Weight128 a(uint64_t(x >> 64), uint64_t(x)), b(uint64_t(y >> 64), uint64_t(y));
    expect(~a, ~x);
    expect(-a, -x);
    expect(a + b, x + y);
    expect(a - b, x - y);
    expect(a * b, x * y);
    expect(a | b, x | y);
    expect(a & b, x & y);
    expect(Weight128(a) += b, x + y);
    expect(Weight128(a) -= b, x - y);
    expect(Weight128(a) *= b, x * y);
    expect(Weight128(a) |= b, x | y);
    expect((a == b) == (x == y) && (a != b) == (x != y));
    expect((a < b) == (Signed(x) < Signed(y)) && (a >= b) == (Signed(x) >= Signed(y)));
    expect((a > b) == (Signed(x) > Signed(y)) && (a <= b) == (Signed(x) <= Signed(y)));
    expect(bool(a) == bool(x) && int64_t(a) == int64_t(x));
    for (int bits = 0; bits < 128; bits++) expect(a << bits, x << bits);
}

int main() {
    const uint64_t words[] = {0, 1, 3, 0x7fffffff, 0xffffffff, 1ull << 32, 0x9e3779b97f4a7c15,
                              ~0ull >> 1, 1ull << 63, ~0ull};
    for (uint64_t a : words) {
        convert<bool>(a);
        convert<char>(a);
        convert<int>(a);
        convert<unsigned>(a);
        convert<long>(a);
        convert<int64_t>(a);
        convert<uint64_t>(a);
        for (uint64_t b : words)
            for (uint64_t c : words)
                for (uint64_t d : words) compare(Unsigned(a) << 64 | b, Unsigned(c) << 64 | d);
    }
}
