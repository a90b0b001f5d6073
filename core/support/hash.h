#pragma once

#include <cstdint>

namespace vilab {

/// Adds a word to a hash, so that every bit of it reaches the low bits, by which a table is entered.
inline std::uint64_t mixedHash(std::uint64_t hash, std::uint64_t word) {
    // 2⁶⁴ over the golden ratio, as in Knuth's multiplicative hashing.
    constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
    hash = (hash * odd) ^ word;
    hash = (hash ^ (hash >> 32U)) * odd;
    return hash ^ (hash >> 32U);
}

}  // namespace vilab
