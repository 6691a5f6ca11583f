/* A signed 128-bit integer: the compiler's own in C, and two words in C++. setup.py chooses C++
   where there is no __int128. Either way the low word comes first, as in widths.py. */
#pragma once

#ifndef __cplusplus
__extension__ typedef __int128 Weight128;
#else
#include <stdint.h>

struct Weight128 {
    uint64_t low, high;

    Weight128() = default;
    Weight128(uint64_t upper, uint64_t lower) : low(lower), high(upper) {}
    /* The plus makes an int of a bool, which MSVC warns against comparing. */
    template <class T> Weight128(T value) : low(uint64_t(value)), high(+value < 0 ? ~0ull : 0) {}
    template <class T> explicit operator T() const { return T(low); }
    explicit operator bool() const { return low || high; }

    using W = Weight128;
    friend W operator~(W a) { return W(~a.high, ~a.low); }
    friend W operator-(W a) { return ~a + 1; }
    friend W operator+(W a, W b) { return W(a.high + b.high + (a.low > ~b.low), a.low + b.low); }
    friend W operator-(W a, W b) { return W(a.high - b.high - (a.low < b.low), a.low - b.low); }
    friend bool operator==(W a, W b) { return a.low == b.low && a.high == b.high; }
    friend bool operator!=(W a, W b) { return !(a == b); }
    friend bool operator<(W a, W b) {
        return a.high == b.high ? a.low < b.low : int64_t(a.high) < int64_t(b.high);
    }
    friend bool operator>(W a, W b) { return b < a; }
    friend bool operator<=(W a, W b) { return !(b < a); }
    friend bool operator>=(W a, W b) { return !(a < b); }
    friend W operator*(W a, W b) {
        /* In halves of words, since C++ has no product that is wider than its factors. */
        uint64_t a0 = uint32_t(a.low), a1 = a.low >> 32, b0 = uint32_t(b.low), b1 = b.low >> 32;
        W outer(a.high * b.low + a.low * b.high + a1 * b1, a0 * b0);
        return outer + (W(a0 * b1) << 32) + (W(a1 * b0) << 32);
    }
    W& operator*=(W b) { return *this = *this * b; }
    W& operator+=(W b) { return *this = *this + b; }
    W& operator-=(W b) { return *this = *this - b; }

    /* Cython's conversions from and to Python integers need these as well. */
    friend W operator|(W a, W b) { return W(a.high | b.high, a.low | b.low); }
    friend W operator&(W a, W b) { return W(a.high & b.high, a.low & b.low); }
    friend W operator<<(W a, int64_t bits) {
        if (bits >= 64) return W(a.low << (bits - 64), 0);
        return bits ? W(a.high << bits | a.low >> (64 - bits), a.low << bits) : a;
    }
    W& operator|=(W b) { return *this = *this | b; }
};
#endif
