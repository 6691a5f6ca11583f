/* A signed 128-bit integer: the compiler's own in C, and two words in C++. setup.py chooses C++
   where there is no __int128. Either way the low word comes first, as in widths.py. */
#pragma once

#ifndef __cplusplus
typedef __int128 Weight128;
#else
#include <cstdint>

struct Weight128 {
    uint64_t low, high;

    Weight128() = default;
    Weight128(uint64_t high, uint64_t low) : low(low), high(high) {}
    template <class T> Weight128(T small) : low(small), high(small < 0 ? ~uint64_t(0) : 0) {}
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
        if (b < 0) a = -a, b = -b;
        W product = 0;
        for (; b; a += a, b = W(b.high >> 1, b.high << 63 | b.low >> 1))
            if (b.low & 1) product += a;
        return product;
    }
    W& operator*=(W b) { return *this = *this * b; }
    W& operator+=(W b) { return *this = *this + b; }
    W& operator-=(W b) { return *this = *this - b; }

    /* Cython's conversions from and to Python integers need these as well. */
    friend W operator|(W a, W b) { return W(a.high | b.high, a.low | b.low); }
    friend W operator&(W a, W b) { return W(a.high & b.high, a.low & b.low); }
    friend W operator<<(W a, int bits) {
        while (bits--) a += a;
        return a;
    }
    W& operator|=(W b) { return *this = *this | b; }
};
#endif
