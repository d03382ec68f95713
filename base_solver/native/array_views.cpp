// How Python code uses an array. What is not here, runtime.py does on a list and copies back.
#include "views.h"

static AnyStore contents(View &view) {
  if (view.type->kind == Type::VEC) return *reinterpret_cast<AnyStore *>(view.address);
  return {view.address, int(view.span.size()), 0};
}

static char *item_address(View &view, i64 index) {
  AnyStore items = contents(view);
  if (index < 0 || index >= items.count)
    fail(Error::INDEX, "index %lld is outside an array of %lld items", index, items.count);
  return items.items + index * view.type->item->bytes;
}

static Py_ssize_t array_length(PyObject *self) { ENTRY(-1, return contents(valid(self)).count) }

static PyObject *array_item(PyObject *self, Py_ssize_t index) {
  ENTRY(nullptr, {
    View &view = valid(self);
    if (index == contents(view).count)  // ends each loop, so it must be quicker than unwinding
      return PyErr_SetString(PyExc_IndexError, "this index is just past the array's end"), nullptr;
    return handed_over(load(*view.type->item, item_address(view, index)));
  })
}

static i64 position(PyObject *self, PyObject *key) {
  i64 index = py::as_index(shared(key)), size = contents(valid(self)).count;
  return index < -size ? index : from_either_end(index, size);
}

static PyObject *array_subscript(PyObject *self, PyObject *key) {
  ENTRY(nullptr, {
    if (!PySlice_Check(key)) return array_item(self, position(self, key));
    Py_ssize_t start, stop, step;
    succeeded(PySlice_Unpack(key, &start, &stop, &step));
    Object items = py::list({});
    for (i64 left = PySlice_AdjustIndices(contents(valid(self)).count, &start, &stop, step);
         left--;)
      py::append(items, Object(array_item(self, start))), start += step;
    return handed_over(items);
  })
}

static int array_assign(PyObject *self, PyObject *key, PyObject *value) {
  ENTRY(-1, {
    View &view = valid(self);
    if (!value) call_in(RUNTIME, "as_list_does", "OsO", self, "__delitem__", key);
    else if (PySlice_Check(key))
      call_in(RUNTIME, "as_list_does", "OsOO", self, "__setitem__", key, value);
    else
      py::store(*view.type->item, item_address(view, position(self, key)), shared(value),
                "an item of this array");
    return 0;
  })
}

static AnyStore &growable(View &view) {
  if (view.type->kind != Type::VEC)
    fail(Error::TYPE, "a clause's `lits`, or an argument declared `Lits`, cannot change its size.");
  return *reinterpret_cast<AnyStore *>(view.address);
}
static PyObject *array_resize(PyObject *self, PyObject *size) {
  ENTRY(nullptr, resize(*valid(self).type, growable(valid(self)), py::as_index(shared(size))))
  Py_RETURN_NONE;
}
static PyObject *array_append(PyObject *self, PyObject *item) {
  ENTRY(nullptr,
        append(*valid(self).type, growable(valid(self)), shared(item), "an item of this array"))
  Py_RETURN_NONE;
}
