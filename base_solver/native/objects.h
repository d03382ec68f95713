// Python objects, as compiled code sees them. It does without Python.h, which is slow to compile.
#pragma once
#include "numbers.h"
#include "vec.h"

typedef struct _object PyObject;

// A counted reference.
struct Object {
  PyObject *pointer = nullptr;

  Object() = default;
  explicit Object(PyObject *owned);  // null stands for an exception, and raises it
  Object(const Object &other) noexcept;
  Object &operator=(const Object &other) noexcept;
  ~Object();
};

// The builder describes each type, so that Python code can look at the solver's data.
struct Field;
struct Function;
struct Snippet;
struct Type {
  enum Kind { BOOL, INT, FLOAT, OBJECT, RECORD, STRUCT, STORED, ROOT, VEC, SPAN, ARENA, OUTPUT };
  Kind kind;
  const char *name;
  int bytes;
  Type *item;
  const Field *fields;      // up to one without a name
  const Function *methods;  // likewise
  int per_variable;         // items that a table has for each variable
  PyObject *cache;          // a record's class, or a struct's fields by name
};

struct Field {
  const char *name;
  Type *type;
  int offset, shift, bits;  // in bytes, and then in bits; `bits` is 0 for a whole member
  Number start;             // of a number, or of each item of a table
  Snippet *start_object;
};

// A compiled function that Python code can call. An argument that is left out arrives as null.
struct Function {
  const char *name;
  Object (*call)(const Object *arguments);
  const char *parameters;  // each followed by a space
  int required;
};

// Source text that Python compiles when it is first needed: an f-string, a lambda, and the like.
struct Snippet {
  const char *module, *text;
  int place;
  PyObject *function;
};

struct Name {
  const char *text;
  PyObject *string;
};

// The builder writes these.
extern const Function FUNCTIONS[];  // each named module:function
extern const char PYTHON_SIDE[];    // what of each module is left to the interpreter

PyObject *start_module(const char *name);

namespace py {

struct Argument {
  PyObject *pointer;
  Argument(const Object &object) : pointer(object.pointer) {}
};
struct Arguments {
  const Argument *items;
  int count;
};
template <int N> HOT Arguments arguments(const Argument (&items)[N]) { return {items, N}; }

Object none(), box(bool), box(i64), box(double), box(Number), string(Name &);
Object bytes(const char *, i64 size);
Object box(Type &, const void *address);
Object box_span(Type &, const void *span);
template <class T> HOT Object box(Type &type, Span<T> span) { return box_span(type, &span); }
template <class T> HOT Object box_record(Type &type, T record) { return box(type, &record); }

// `what` names the field or the argument, for the error.
i64 as_int(const Object &, const char *what), as_index(const Object &);
HOT i64 as_int(Number number, const char *what) {
  return RARELY(number.kind == number.FLOAT) ? as_int(box(number), what) : number.whole;
}
double as_float(const Object &, const char *what);
bool truth(const Object &), is_none(const Object &), is_same(const Object &, const Object &);
void *address(const Object &, Type &, const char *what);
void store(Type &, void *address, const Object &, const char *what);
template <class T> T as_record(const Object &object, Type &type, const char *what) {
  T record{};
  return store(type, &record, object, what), record;
}

// Any sequence where an array is due. A list is copied as the call starts, and takes the changes
// over as it ends.
struct Borrowed {
  Borrowed(const Object &source, Type &type, const char *what)
      : source(source), type(type), what(what) {}
  Borrowed(const Borrowed &) = delete;
  ~Borrowed() noexcept(false);

  template <class T> Vec<T> vec() { return {reinterpret_cast<Store<T> *>(lend())}; }
  template <class T> Span<T> span() { return vec<T>().span(); }

 private:
  AnyStore *lend();
  void give_back(const Object &after);

  Object source, source_before, copy_before;
  Type &type;
  const char *what;
  AnyStore copy{};
};
Span<unsigned char> byte_view(const Object &);

enum Operator {
  ADD,
  SUB,
  MULT,
  MATMULT,
  DIV,
  FLOORDIV,
  MOD,
  POW,
  LSHIFT,
  RSHIFT,
  BITAND,
  BITOR,
  BITXOR
};
enum Comparison { LT, LTE, EQ, NOTEQ, GT, GTE };
Object operate(Operator, const Object &, const Object &, bool in_place);
Object compare(Comparison, const Object &, const Object &);
bool contains(const Object &container, const Object &item);
Object to_int(const Object &), to_float(const Object &);
i64 length(const Object &);
Object item(const Object &, const Object &key), attribute(const Object &, Name &);
void set_item(const Object &, const Object &key, const Object &value);
void set_attribute(const Object &, Name &, const Object &value);
Object global(Name &module, Name &name);
void set_global(Name &module, Name &name, const Object &value);
Object call(const Object &function, Arguments), run(Snippet &, Arguments);
Object list(Arguments), tuple(Arguments), empty_set(), empty_dict();
void append(const Object &list, const Object &item), add(const Object &set, const Object &item);
Object iterator(const Object &);
bool next(const Object &iterator, Object &item);
Object unpacked(const Object &, int count);
[[noreturn]] void fail_assertion(const Object &message);

// An exception on its way through `except`.
struct Caught {
  Caught();
  bool is(const Object &kinds) const;
  [[noreturn]] void raise_again() const;
  Object error;
};

Object new_root(Type &);
}  // namespace py

void grow_tables(Type &, void *owner, i64 variables);
