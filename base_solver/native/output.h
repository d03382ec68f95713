// Bytes on their way to a file.
#pragma once
#include "objects.h"

struct Output {
  Store<char> bytes;

  HOT i64 size() const { return int(bytes.count); }
  HOT char *room_for(i64 more) {
    if (RARELY(size() + more > int(bytes.room))) vec(bytes).any().grow(size() + more, 1);
    return bytes.items + size();
  }
  HOT void end_at(char *end) { bytes.count = Count(end - bytes.items); }

  HOT void put(i64 byte) { vec(bytes).append(byte); }

  __attribute__((noinline)) void put_decimal(i64 number) {
    char digits[20], *next = room_for(21);
    int count = 0;
    for (u64 rest = number < 0 ? -number : number; rest || !count; rest /= 10)
      digits[count++] = rest % 10;
    if (number < 0) *next++ = '-';
    while (count) *next++ = '0' + digits[--count];
    end_at(next);
  }
  __attribute__((noinline)) void put_varints(Span<int> numbers, i64 offset) {
    char *next = room_for(5 * numbers.size() + 8);
    for (i64 i = 0; i < numbers.size(); i++) {
      unsigned number = numbers.items[i] + offset;
      for (; RARELY(number >> 14); number >>= 7) *next++ = number | 128;
      // Whether one byte is left or two cannot be predicted, so both are written.
      bool two = number > 127;
      next[0] = number | two << 7, next[1] = number >> 7;
      next += 1 + two;
    }
    end_at(next);
  }
  void take_from(Output *other) {
    vec(bytes).extend(vec(other->bytes).span());
    vec(other->bytes).clear();
  }
  Object take() {
    Object taken = py::bytes(bytes.items, size());
    vec(bytes).clear();
    return taken;
  }
};
