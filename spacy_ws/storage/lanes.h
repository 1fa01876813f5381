// Sums of weights, several at once. `Lanes` has eight saturating sums of 16-bit weights, and
// `WideLanes` has sixteen sums of bytes.
#pragma once
#include <cstdint>

// The last lane of a row in the trie is no weight, but the number of a class of words.
enum { ROW_LANES = 8, CLASS_LANE = ROW_LANES - 1, WIDE_LANES = 16 };

struct Row {
    int16_t lane[ROW_LANES];
};

#if (defined(__SSE2__) || defined(_M_X64)) && !defined(SPACY_WS_PLAIN)
#include <emmintrin.h>
#define LANES_KIND "SSE2"

typedef __m128i Lanes;

static inline Lanes load(const Row* row) { return _mm_loadu_si128((const __m128i*)row); }
static inline void store(Row* row, Lanes a) { _mm_storeu_si128((__m128i*)row, a); }
static inline Lanes add(Lanes a, Lanes b) { return _mm_adds_epi16(a, b); }
static inline int16_t first_lane(Lanes a) { return (int16_t)_mm_cvtsi128_si32(a); }

// Move the lanes of weights down by one, and clear the rest.
static inline Lanes shift(Lanes a) { return _mm_srli_si128(_mm_slli_si128(a, 2), 4); }

struct WideLanes {
    __m128i low, high;
};

static inline WideLanes no_lanes() { return {_mm_setzero_si128(), _mm_setzero_si128()}; }

static inline WideLanes add_bytes(WideLanes a, const int8_t* row) {
    __m128i bytes = _mm_loadu_si128((const __m128i*)row);
    __m128i signs = _mm_cmpgt_epi8(_mm_setzero_si128(), bytes);
    return {
        _mm_add_epi16(a.low, _mm_unpacklo_epi8(bytes, signs)),
        _mm_add_epi16(a.high, _mm_unpackhi_epi8(bytes, signs)),
    };
}

static inline void store_wide(int16_t* target, WideLanes a) {
    _mm_storeu_si128((__m128i*)target, a.low);
    _mm_storeu_si128((__m128i*)(target + 8), a.high);
}

#elif (defined(__ARM_NEON) || defined(_M_ARM64)) && !defined(SPACY_WS_PLAIN)
#include <arm_neon.h>
#define LANES_KIND "NEON"

typedef int16x8_t Lanes;

static inline Lanes load(const Row* row) { return vld1q_s16(row->lane); }
static inline void store(Row* row, Lanes a) { vst1q_s16(row->lane, a); }
static inline Lanes add(Lanes a, Lanes b) { return vqaddq_s16(a, b); }
static inline int16_t first_lane(Lanes a) { return vgetq_lane_s16(a, 0); }

static inline Lanes shift(Lanes a) {
    return vextq_s16(vsetq_lane_s16(0, a, CLASS_LANE), vdupq_n_s16(0), 1);
}

struct WideLanes {
    int16x8_t low, high;
};

static inline WideLanes no_lanes() { return {vdupq_n_s16(0), vdupq_n_s16(0)}; }

static inline WideLanes add_bytes(WideLanes a, const int8_t* row) {
    return {vaddw_s8(a.low, vld1_s8(row)), vaddw_s8(a.high, vld1_s8(row + 8))};
}

static inline void store_wide(int16_t* target, WideLanes a) {
    vst1q_s16(target, a.low);
    vst1q_s16(target + 8, a.high);
}

#else
#define LANES_KIND "plain"

typedef Row Lanes;

static inline Lanes load(const Row* row) { return *row; }
static inline void store(Row* row, Lanes a) { *row = a; }
static inline int16_t first_lane(Lanes a) { return a.lane[0]; }

static inline Lanes add(Lanes a, Lanes b) {
    for (int i = 0; i < ROW_LANES; i++) {
        int sum = a.lane[i] + b.lane[i];
        a.lane[i] = (int16_t)(sum > INT16_MAX ? INT16_MAX : sum < INT16_MIN ? INT16_MIN : sum);
    }
    return a;
}

static inline Lanes shift(Lanes a) {
    Lanes shifted = {};
    for (int i = 0; i < CLASS_LANE - 1; i++) shifted.lane[i] = a.lane[i + 1];
    return shifted;
}

struct WideLanes {
    int16_t lane[WIDE_LANES];
};

static inline WideLanes no_lanes() { return {}; }

static inline WideLanes add_bytes(WideLanes a, const int8_t* row) {
    for (int i = 0; i < WIDE_LANES; i++) a.lane[i] = (int16_t)(a.lane[i] + row[i]);
    return a;
}

static inline void store_wide(int16_t* target, WideLanes a) {
    for (int i = 0; i < WIDE_LANES; i++) target[i] = a.lane[i];
}

#endif
