// Scratch memory for one text. A sentence fits on the stack, and longer texts spill to the heap.
// It frees itself, so a function that declares one needs no try or finally.
#pragma once
#include <cstddef>
#include <cstdlib>
#if defined(_M_X64)
#include <xmmintrin.h>
#endif

class Arena {
#ifdef __SANITIZE_ADDRESS__
    static const size_t STACK_BYTES = 16;  // so that each piece has its own guards
#else
    static const size_t STACK_BYTES = 16384;
#endif
    static const size_t ALIGNMENT = 16;

    size_t used = 0;
    void* spilled = nullptr;  // each block starts with a pointer to the one before
    char stack[STACK_BYTES];

public:
    Arena() {}
    Arena(const Arena&) = delete;
    ~Arena() { clear(); }

    // Null if there is no memory.
    void* allocate(size_t size) {
        size = (size + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
        if (size <= STACK_BYTES - used) {
            used += size;
            return stack + used - size;
        }
        char* block = (char*)malloc(size + ALIGNMENT);
        if (block == nullptr) return nullptr;
        *(void**)block = spilled;
        spilled = block;
        return block + ALIGNMENT;
    }

    void clear() {
        used = 0;
        while (spilled != nullptr) {
            void* block = spilled;
            spilled = *(void**)block;
            free(block);
        }
    }
};

// Starts loading memory that will soon be read.
static inline void fetch_early(const void* address) {
#if defined(__GNUC__)
    __builtin_prefetch(address);
#elif defined(_M_X64)
    _mm_prefetch((const char*)address, _MM_HINT_T0);
#endif
}
