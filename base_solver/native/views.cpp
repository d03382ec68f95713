// Moves values between compiled data and Python objects, by the builder's descriptions of types.
#include "views.h"

static View live_views{{}, nullptr, nullptr, {}, &live_views, &live_views};

static void unlink(View *view) {
  view->previous->next = view->next, view->next->previous = view->previous;
  view->previous = view->next = view;
}

// Python code may keep a view for longer than its data stays in place.
void forget_views(const void *start, size_t bytes) {
  for (View *view = live_views.next, *next; view != &live_views; view = next) {
    next = view->next;
    if (uintptr_t(view->address) - uintptr_t(start) < bytes) view->type = nullptr, unlink(view);
  }
}

static Object new_view(Type &type, char *address) {
  bool is_array = type.kind == Type::VEC || type.kind == Type::SPAN;
  Object made(PyType_GenericAlloc(is_array ? array_class : struct_class, 0));
  View *view = reinterpret_cast<View *>(made.pointer);
  view->type = &type, view->address = address;
  view->previous = &live_views, view->next = live_views.next;
  live_views.next = view->next->previous = view;
  return made;
}

static bool is_view(PyObject *object) {
  return Py_TYPE(object) == struct_class || Py_TYPE(object) == array_class;
}

// Each look at an array or a clause makes a new view of it.
bool py::is_same(const Object &a, const Object &b) {
  if (!is_view(a.pointer) || !is_view(b.pointer)) return a.pointer == b.pointer;
  View *first = reinterpret_cast<View *>(a.pointer), *second = reinterpret_cast<View *>(b.pointer);
  return first->address == second->address && first->type == second->type;
}

static View &valid(PyObject *object) {
  View &view = *reinterpret_cast<View *>(object);
  if (!view.type)
    fail(Error::VALUE, "this clause or array has moved since it was stored. Keep a copy, as in "
                       "list(lits), or the clause's Ref.");
  return view;
}

static PyObject *record_class(Type &type) {
  if (!type.cache)
    type.cache = handed_over(call_in(RUNTIME, "record", "Os", py::namespaces, type.name));
  return type.cache;
}

static Object load(Type &type, char *at) {
  switch (type.kind) {
  case Type::BOOL: return py::box(bool(*at));
  case Type::INT:
    if (type.bytes == 1) return py::box(i64(*type.name == 'u' ? uint8_t(*at) : int8_t(*at)));
    return py::box(type.bytes == 4 ? *reinterpret_cast<int *>(at) : *reinterpret_cast<i64 *>(at));
  case Type::FLOAT:
    return py::box(type.bytes == 4 ? *reinterpret_cast<float *>(at)
                                   : *reinterpret_cast<double *>(at));
  case Type::OBJECT: return *reinterpret_cast<Object *>(at);
  case Type::ROOT: return shared(*reinterpret_cast<PyObject **>(at));
  case Type::RECORD: {
    Object values = py::list({});
    for (const Field *field = type.fields; field->name; field++)
      py::append(values, load(*field, at));
    return Object(PyObject_CallMethod(record_class(type), "_make", "(O)", values.pointer));
  }
  default: return new_view(type, at);
  }
}

static u64 word_of(const Field &field, char *owner) {
  u64 word = 0;
  memcpy(&word, owner + field.offset, (field.shift + field.bits + 7) / 8);
  return word;
}

static Object load(const Field &field, char *owner) {
  if (!field.bits) return load(*field.type, owner + field.offset);
  int value = word_of(field, owner) >> field.shift & ((1ULL << field.bits) - 1);
  return field.bits == 1 ? py::box(bool(value)) : py::box(i64(value));
}

static void store(const Field &field, char *owner, const Object &value, const char *owner_name) {
  char what[200] = "";
  if (!PyLong_Check(value.pointer)) snprintf(what, sizeof what, "%s.%s", owner_name, field.name);
  if (!field.bits) return py::store(*field.type, owner + field.offset, value, what);
  i64 low = field.bits == 32 ? INT32_MIN : 0;
  u64 bits = field.bits == 1 ? py::truth(value) : narrowed(py::as_int(value, what), low, INT32_MAX);
  u64 mask = ((1ULL << field.bits) - 1) << field.shift;
  u64 word = (word_of(field, owner) & ~mask) | (bits << field.shift & mask);
  memcpy(owner + field.offset, &word, (field.shift + field.bits + 7) / 8);
}

[[noreturn]] static void mismatch(const Object &object, Type &type, const char *what) {
  const char *declared = strrchr(type.name, ':') ? strrchr(type.name, ':') + 1 : type.name;
  PyErr_Format(PyExc_TypeError, "%s is declared `%s`, but gets %.80R.", what, declared,
               object.pointer);
  throw Raised();
}

void py::store(Type &type, void *at, const Object &value, const char *what) {
  switch (type.kind) {
  case Type::BOOL: *static_cast<bool *>(at) = truth(value); return;
  case Type::INT:
    if (type.bytes == 8) *static_cast<i64 *>(at) = as_int(value, what);
    else if (type.bytes == 1) *static_cast<char *>(at) = narrowed(as_int(value, what), -128, 127);
    else *static_cast<int *>(at) = narrowed(as_int(value, what), INT32_MIN, INT32_MAX);
    return;
  case Type::FLOAT:
    if (type.bytes == 4) *static_cast<float *>(at) = as_float(value, what);
    else *static_cast<double *>(at) = as_float(value, what);
    return;
  case Type::OBJECT: *static_cast<Object *>(at) = value; return;
  case Type::RECORD: {
    int count = 0;
    while (type.fields[count].name) count++;
    if (!PyTuple_Check(value.pointer) || length(value) != count) mismatch(value, type, what);
    for (int i = 0; i < count; i++)
      ::store(type.fields[i], static_cast<char *>(at), item(value, box(i64(i))),
              strrchr(type.name, ':') + 1);
    return;
  }
  default:
    PyErr_Format(PyExc_TypeError, "%s cannot be replaced; change its items.",
                 *what ? what : "this");
    throw Raised();
  }
}

Object py::box(Type &type, const void *address) {
  return load(type, static_cast<char *>(const_cast<void *>(address)));
}

Object py::box_span(Type &type, const void *span) {
  Object made = new_view(type, nullptr);
  View &view = valid(made.pointer);
  memcpy(&view.span, span, sizeof view.span);
  view.address = view.span.items;
  return made;
}

void *py::address(const Object &object, Type &type, const char *what) {
  if (!is_view(object.pointer) || valid(object.pointer).type != &type) mismatch(object, type, what);
  return valid(object.pointer).address;
}

static bool holds_arrays(Type &type) { return type.item->kind == Type::VEC; }

static void resize(Type &type, AnyStore &items, i64 size) {
  if (size < 0) fail(Error::INDEX, "an array cannot have %lld items", size);
  if (holds_arrays(type)) items.resize_lists(size, type.item->item->bytes);
  else if (size > items.count) items.fill_up(size, type.item->bytes);
  else items.count = size;
}

static void release(Type &type, AnyStore &items) {
  forget_views(items.items, i64(items.room) * type.item->bytes);
  resize(type, items, 0);
  items.release(type.item->bytes);
}

static void append(Type &type, AnyStore &items, const Object &item, const char *what) {
  resize(type, items, items.count + 1LL);
  items.count--;  // until the item is known to fit
  py::store(*type.item, items.items + i64(items.count) * type.item->bytes, item, what);
  items.count++;
}

static Object as_list(const Object &items) { return Object(PySequence_List(items.pointer)); }

static Object items_of(Type &type, AnyStore &items) {
  Span<char> span = Vec<char>{reinterpret_cast<Store<char> *>(&items)}.span();
  return type.kind == Type::SPAN ? py::box_span(type, &span) : py::box(type, &items);
}

AnyStore *py::Borrowed::lend() {
  View *view = Py_TYPE(source.pointer) == array_class ? &valid(source.pointer) : nullptr;
  if (view && view->type->item == type.item && view->type->kind == Type::VEC)
    return reinterpret_cast<AnyStore *>(view->address);
  if (view && view->type->item == type.item && type.kind == Type::SPAN) {
    copy = {view->address, int(view->span.size()), 0};
    return &copy;
  }
  if (!Py_TYPE(source.pointer)->tp_iter && !PySequence_Check(source.pointer))
    mismatch(source, type, what);
  source_before = as_list(source);
  Object items = iterator(source_before), item;
  while (next(items, item)) ::append(type, copy, item, "an item of this array");
  copy_before = as_list(items_of(type, copy));
  return &copy;
}

void py::Borrowed::give_back(const Object &after) {
  if (!truth(compare(NOTEQ, copy_before, after))) return;
  if (truth(compare(NOTEQ, source_before, as_list(source)))) {
    PyErr_Format(PyExc_ValueError,
                 "%s is a list that this call changes under two names. Keep it in a `Vec` field.",
                 what);
    throw Raised();
  }
  set_item(source, Object(PySlice_New(nullptr, nullptr, nullptr)), after);
}

py::Borrowed::~Borrowed() noexcept(false) {
  if (!copy_before.pointer) return;
  // A function that raised has made its changes all the same, and its exception goes on.
  PyObject *kind, *error, *traceback;
  PyErr_Fetch(&kind, &error, &traceback);
  try {
    Object after = as_list(items_of(type, copy));
    forget_views(&copy, 1);
    release(type, copy);
    give_back(after);
  } catch (const Raised &) {
    if (!kind) throw;
  }
  PyErr_Restore(kind, error, traceback);
}

static void start(Type &type, char *owner) {
  for (const Field *field = type.fields; field->name; field++) {
    if (field->type->kind <= Type::FLOAT) store(*field, owner, py::box(field->start), type.name);
    else if (field->type->kind == Type::STRUCT) start(*field->type, owner + field->offset);
    else if (field->type->kind == Type::OBJECT)
      store(*field, owner, field->start_object ? py::run(*field->start_object, {}) : py::none(),
            "");
  }
}

static void finish(Type &type, char *at) {
  if (type.kind == Type::OBJECT) reinterpret_cast<Object *>(at)->~Object();
  else if (type.kind == Type::VEC) release(type, *reinterpret_cast<AnyStore *>(at));
  else if (type.kind == Type::OUTPUT) reinterpret_cast<AnyStore *>(at)->release(1);
  else if (type.kind == Type::ARENA)
    for (size_t i = 0; i < sizeof(Blocks) / sizeof(Block); i++)
      reinterpret_cast<Block *>(at)[i].release();
  else if (type.kind == Type::STRUCT || type.kind == Type::ROOT)
    for (const Field *field = type.fields; field->name; field++)
      finish(*field->type, at + field->offset);
}

// A root's first member points at its one view, which owns it.
Object py::new_root(Type &type) {
  char *root = static_cast<char *>(calloc(1, type.bytes));
  if (!root) memory::exhausted();
  Object view = new_view(type, root);
  *reinterpret_cast<PyObject **>(root) = view.pointer;
  start(type, root);
  return view;
}

void grow_tables(Type &type, void *owner, i64 variables) {
  for (const Field *field = type.fields; field->name; field++) {
    Type &table = *field->type;
    char *at = static_cast<char *>(owner) + field->offset;
    if (table.kind == Type::STRUCT) grow_tables(table, at, variables);
    if (!table.per_variable) continue;
    AnyStore &items = *reinterpret_cast<AnyStore *>(at);
    i64 bytes = table.item->bytes, first = items.count * bytes;
    resize(table, items, variables * table.per_variable);
    if (!field->start.real || first >= items.count * bytes) continue;
    py::store(*table.item, items.items + first, py::box(field->start), field->name);
    for (i64 i = first + bytes; i < items.count * bytes; i++)
      items.items[i] = items.items[i - bytes];
  }
}
