// Bytes on their way to a file.
#pragma once
#include "vec.h"

class Output {
  Store<char> bytes;

  HOT char *end() { return bytes.items + bytes.count; }
  HOT int make_room(long more) { return bytes.reserve(bytes.count + more); }

public:
  HOT Output *ref() { return this; }
  HOT int size() const { return bytes.count; }
  HOT int put(int byte) { return bytes.ref().append(byte); }

  int put_decimal(long number) {
    if (make_room(21)) return -1;
    char digits[20], *next = end();
    int count = 0;
    for (unsigned long rest = labs(number); rest || !count; rest /= 10) digits[count++] = rest % 10;
    if (number < 0) *next++ = '-';
    while (count) *next++ = '0' + digits[--count];
    bytes.count = next - bytes.items;
    return 0;
  }
  int put_varints(Span<int> numbers, int offset) {
    if (make_room(5L * numbers.count + 8)) return -1;
    char *next = end();
    for (uint32_t number : numbers) {
      number += offset;
      for (; RARELY(number >> 14); number >>= 7) *next++ = number | 128;
      // Whether one byte is left or two cannot be predicted, so both are written.
      bool two = number > 127;
      next[0] = number | two << 7, next[1] = number >> 7;
      next += 1 + two;
    }
    bytes.count = next - bytes.items;
    return 0;
  }
  int take_from(Output *other) {
    if (make_room(other->size())) return -1;
    memcpy(end(), other->bytes.items, other->size());
    bytes.count = size() + other->size(), other->bytes.count = 0;
    return 0;
  }
  PyObject *take() {
    int count = bytes.count;
    bytes.count = 0;
    return PyBytes_FromStringAndSize(bytes.items, count);
  }
};
