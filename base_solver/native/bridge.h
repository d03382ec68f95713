// Where compiled code meets Python: lengths, lists, signals and tracebacks.
#pragma once
#include <Python.h>
#include <frameobject.h>

#include "arena.h"
#include "output.h"

template <class T> HOT int length(Span<T> items) { return items.size(); }
template <class T> HOT int length(Vec<T> items) { return items.size(); }
template <class T> HOT int length(Lists<T> items) { return items.size(); }
HOT int length(Output *output) { return output->size(); }

template <class T> COLD PyObject *boxed(Span<T> items) {
  PyObject *list = PyList_New(items.count);
  for (int i = 0; list && i < items.count; i++) {
    PyObject *item;
    if constexpr (std::is_same_v<T, Flag>) item = PyBool_FromLong(items[i]);
    else if constexpr (std::is_floating_point_v<decltype(+items[i])>)
      item = PyFloat_FromDouble(items[i]);
    else item = PyLong_FromLongLong(items[i]);
    if (!item) return Py_DECREF(list), nullptr;
    PyList_SET_ITEM(list, i, item);
  }
  return list;
}
template <class T> PyObject *boxed(Vec<T> items) { return boxed(Span<T>(items)); }
inline PyObject *boxed(PyObject *object) { return Py_NewRef(object); }

#define usually(condition) __builtin_expect_with_probability(!!(condition), 1, 0.7)

// int(x) without a Python object.
template <class Number> HOT long long truncated(Number x) {
  if constexpr (std::is_floating_point_v<Number>)
    if (RARELY(!(x > -9.2e18 && x < 9.2e18)))
      return PyErr_SetString(PyExc_OverflowError, "this number does not fit in 64 bits"), -1;
  return x;
}

HOT Span<unsigned char> byte_view(PyObject *text) {
  return {reinterpret_cast<unsigned char *>(PyBytes_AS_STRING(text)), int(PyBytes_GET_SIZE(text))};
}

inline COLD int let_python_run() {
  PyEval_RestoreThread(PyEval_SaveThread());
  return PyErr_CheckSignals();
}

// Where each line of the generated module came from.
struct Origin {
  short file;
  int line;
};
extern const char *const SOURCE_FILES[];
extern const Origin ORIGINS[];

// Takes the place of Cython's own, so that a traceback names the source and not the generated file.
inline COLD void add_traceback(const char *function, int, int generated_line, const char *file) {
  Origin origin = ORIGINS[strstr(file, ".pyx") ? generated_line : 0];
  if (!origin.line) return;
  PyObject *type, *value, *traceback;
  PyErr_Fetch(&type, &value, &traceback);
  const char *dot = strrchr(function, '.');
  PyCodeObject *code =
      PyCode_NewEmpty(SOURCE_FILES[origin.file], dot ? dot + 1 : function, origin.line);
  PyObject *globals = PyDict_New();
  PyFrameObject *frame =
      code && globals ? PyFrame_New(PyThreadState_Get(), code, globals, nullptr) : nullptr;
  PyErr_Restore(type, value, traceback);
  if (frame) PyTraceBack_Here(frame);
  Py_XDECREF(frame), Py_XDECREF(globals), Py_XDECREF(code);
}
