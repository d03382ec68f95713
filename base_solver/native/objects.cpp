// Work on Python objects, errors, and the arithmetic that Python does best itself.
#include <Python.h>
#include <frameobject.h>

#include "objects.h"

Object::Object(PyObject *owned) : pointer(owned) {
  if (!owned) throw Raised();
}
Object::Object(const Object &other) noexcept : pointer(other.pointer) { Py_XINCREF(pointer); }
Object &Object::operator=(const Object &other) noexcept {
  PyObject *old = pointer;
  Py_XINCREF(pointer = other.pointer);
  Py_XDECREF(old);
  return *this;
}
__attribute__((noinline)) Object::~Object() { Py_XDECREF(pointer); }

static Object shared(PyObject *borrowed) { return Object(Py_XNewRef(borrowed)); }

static int succeeded(int result) {
  if (result < 0) throw Raised();
  return result;
}

template <class... Parts>
static Object call_in(const char *module, const char *function, const char *format,
                      Parts... parts) {
  Object found(PyImport_ImportModule(module));
  return Object(PyObject_CallMethod(found.pointer, function, format, parts...));
}
constexpr const char *RUNTIME = "base_solver.build.runtime";
constexpr const char *DECLARED = "base_solver.build.declared";

void fail(Error error, const char *message, i64 first, i64 second) {
  PyObject *kinds[] = {PyExc_IndexError,     PyExc_MemoryError,      PyExc_OverflowError,
                       PyExc_RecursionError, PyExc_TypeError,        PyExc_UnboundLocalError,
                       PyExc_ValueError,     PyExc_ZeroDivisionError};
  char text[400];
  snprintf(text, sizeof text, message, first, second);
  if (*message) PyErr_SetString(kinds[int(error)], text);
  else PyErr_NoMemory();
  throw Raised();
}

void pass_through(int place) {
  PyObject *type, *value, *traceback;
  PyErr_Fetch(&type, &value, &traceback);
  const Place &at = PLACES[place];
  PyCodeObject *code = PyCode_NewEmpty(at.file, at.function, at.line);
  PyObject *globals = PyDict_New();
  PyFrameObject *frame =
      code && globals ? PyFrame_New(PyThreadState_Get(), code, globals, nullptr) : nullptr;
  PyErr_Restore(type, value, traceback);
  if (frame) PyTraceBack_Here(frame);
  Py_XDECREF(frame), Py_XDECREF(globals), Py_XDECREF(code);
  throw Raised();
}

void let_python_run() {
  PyEval_RestoreThread(PyEval_SaveThread());
  succeeded(PyErr_CheckSignals());
}

static double by_python(py::Operator operation, double a, double b) {
  return py::as_float(py::operate(operation, py::box(a), py::box(b), false), "the result");
}
static double by_math(const char *function, double x) {
  return py::as_float(call_in("math", function, "d", x), "the result");
}

double python_divide(i64 a, i64 b) {
  return py::as_float(py::operate(py::DIV, py::box(a), py::box(b), false), "the result");
}
double real_floor_divide(double a, double b) { return by_python(py::FLOORDIV, a, b); }
double real_modulo(double a, double b) { return by_python(py::MOD, a, b); }

// Out of the optimiser's sight, which would work out pow(x, 2) in its own way.
static double (*volatile c_pow)(double, double) = pow;
static double (*volatile c_log)(double) = log, (*volatile c_log2)(double) = log2;
static double (*volatile c_exp)(double) = exp;

double real_power(double base, double exponent) {
  double result = c_pow(base, exponent);
  return __builtin_isfinite(result) ? result : by_python(py::POW, base, exponent);
}
double math_pow(double base, double exponent) {
  double result = c_pow(base, exponent);
  if (__builtin_isfinite(result)) return result;
  return py::as_float(call_in("math", "pow", "dd", base, exponent), "the result");
}
double math_sqrt(double x) { return x >= 0 ? __builtin_sqrt(x) : by_math("sqrt", x); }
double math_log(double x) { return x > 0 ? c_log(x) : by_math("log", x); }
double math_log2(double x) { return x > 0 ? c_log2(x) : by_math("log2", x); }
double math_exp(double x) { return x < 700 ? c_exp(x) : by_math("exp", x); }

namespace py {

Object none() { return shared(Py_None); }
Object box(bool value) { return shared(value ? Py_True : Py_False); }
Object box(i64 value) { return Object(PyLong_FromLongLong(value)); }
Object box(double value) { return Object(PyFloat_FromDouble(value)); }
Object box(Number number) {
  if (number.kind == number.FLOAT) return box(number.real);
  return number.kind == number.INT ? box(number.whole) : box(bool(number.whole));
}
Object bytes(const char *start, i64 size) { return Object(PyBytes_FromStringAndSize(start, size)); }

static PyObject *interned(Name &name) {
  if (!name.string && !(name.string = PyUnicode_InternFromString(name.text))) throw Raised();
  return name.string;
}
Object string(Name &name) { return shared(interned(name)); }

i64 as_int(const Object &object, const char *what) {
  if (!PyLong_Check(object.pointer))
    return as_int(call_in(DECLARED, "as_int", "Os", object.pointer, what), what);
  int overflow;
  i64 value = PyLong_AsLongLongAndOverflow(object.pointer, &overflow);
  if (overflow) too_large();
  return value;
}
i64 as_index(const Object &object) { return as_int(Object(PyNumber_Index(object.pointer)), ""); }
double as_float(const Object &object, const char *what) {
  if (PyFloat_Check(object.pointer)) return PyFloat_AS_DOUBLE(object.pointer);
  if (PyLong_Check(object.pointer)) return as_float(Object(PyNumber_Float(object.pointer)), what);
  return as_float(call_in(DECLARED, "as_float", "Os", object.pointer, what), what);
}
bool truth(const Object &object) { return succeeded(PyObject_IsTrue(object.pointer)); }
bool is_none(const Object &object) { return object.pointer == Py_None; }

Span<unsigned char> byte_view(const Object &text) {
  char *start;
  Py_ssize_t size;
  succeeded(PyBytes_AsStringAndSize(text.pointer, &start, &size));
  if (size > INT32_MAX) fail(Error::MEMORY, "");
  return {reinterpret_cast<unsigned char *>(start),
          Count(size) WATCHING(&reinterpret_cast<PyVarObject *>(text.pointer)->ob_size, ~0u)};
}

Object operate(Operator operation, const Object &a, const Object &b, bool in_place) {
#define BOTH(name)                                                                                 \
  {                                                                                                \
    PyNumber_##name, PyNumber_InPlace##name                                                        \
  }
  static const binaryfunc functions[][2] = {
      BOTH(Add),        BOTH(Subtract),    BOTH(Multiply),  BOTH(MatrixMultiply),
      BOTH(TrueDivide), BOTH(FloorDivide), BOTH(Remainder), {},
      BOTH(Lshift),     BOTH(Rshift),      BOTH(And),       BOTH(Or),
      BOTH(Xor)};
  if (operation == POW)
    return Object(
        (in_place ? PyNumber_InPlacePower : PyNumber_Power)(a.pointer, b.pointer, Py_None));
  return Object(functions[operation][in_place](a.pointer, b.pointer));
}
Object compare(Comparison comparison, const Object &a, const Object &b) {
  return Object(PyObject_RichCompare(a.pointer, b.pointer, comparison));
}
bool contains(const Object &container, const Object &item) {
  return succeeded(PySequence_Contains(container.pointer, item.pointer));
}
Object to_int(const Object &object) { return Object(PyNumber_Long(object.pointer)); }
Object to_float(const Object &object) { return Object(PyNumber_Float(object.pointer)); }
i64 length(const Object &object) {
  i64 size = PyObject_Length(object.pointer);
  if (size < 0) throw Raised();
  return size;
}

Object item(const Object &owner, const Object &key) {
  return Object(PyObject_GetItem(owner.pointer, key.pointer));
}
void set_item(const Object &owner, const Object &key, const Object &value) {
  succeeded(PyObject_SetItem(owner.pointer, key.pointer, value.pointer));
}
Object attribute(const Object &owner, Name &name) {
  return Object(PyObject_GetAttr(owner.pointer, interned(name)));
}
void set_attribute(const Object &owner, Name &name, const Object &value) {
  succeeded(PyObject_SetAttr(owner.pointer, interned(name), value.pointer));
}

static PyObject *namespaces;  // each module's global names, by the module's name

Object global(Name &module, Name &name) {
  PyObject *found = PyDict_GetItem(PyDict_GetItem(namespaces, interned(module)), interned(name));
  if (!found && !(found = PyDict_GetItem(PyEval_GetBuiltins(), name.string)))
    PyErr_Format(PyExc_NameError, "name '%s' is not defined", name.text);
  return shared(found);
}
void set_global(Name &module, Name &name, const Object &value) {
  PyObject *names = PyDict_GetItem(namespaces, interned(module));
  succeeded(PyDict_SetItem(names, interned(name), value.pointer));
}

static PyObject *const *pointers(Arguments arguments) {
  return reinterpret_cast<PyObject *const *>(arguments.items);
}
Object call(const Object &function, Arguments arguments) {
  return Object(PyObject_Vectorcall(function.pointer, pointers(arguments), arguments.count, 0));
}

Object run(Snippet &snippet, Arguments arguments) {
  if (!snippet.function) {
    const Place &at = PLACES[snippet.place];
    PyObject *names = PyDict_GetItemString(namespaces, snippet.module);
    Object made = call_in(RUNTIME, "snippet", "sOsi", snippet.text, names, at.file, at.line);
    snippet.function = Py_NewRef(made.pointer);
  }
  PyObject *result = PyObject_Vectorcall(snippet.function, pointers(arguments), arguments.count, 0);
  if (!result) {  // the function around it will add this line to the traceback
    PyObject *type, *value, *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    auto *own = reinterpret_cast<PyTracebackObject *>(traceback);
    PyErr_Restore(type, value, own ? Py_XNewRef(own->tb_next) : nullptr);
    Py_XDECREF(traceback);
  }
  return Object(result);
}

Object list(Arguments items) {
  Object made(PyList_New(items.count));
  for (int i = 0; i < items.count; i++)
    PyList_SET_ITEM(made.pointer, i, Py_NewRef(items.items[i].pointer));
  return made;
}
Object tuple(Arguments items) { return Object(PyList_AsTuple(list(items).pointer)); }
Object empty_set() { return Object(PySet_New(nullptr)); }
Object empty_dict() { return Object(PyDict_New()); }
void append(const Object &list, const Object &item) {
  succeeded(PyList_Append(list.pointer, item.pointer));
}
void add(const Object &set, const Object &item) { succeeded(PySet_Add(set.pointer, item.pointer)); }

Object iterator(const Object &items) { return Object(PyObject_GetIter(items.pointer)); }
bool next(const Object &iterator, Object &item) {
  PyObject *found = PyIter_Next(iterator.pointer);
  if (!found && !PyErr_Occurred()) return false;
  item = Object(found);
  return true;
}
Object unpacked(const Object &items, int count) {
  if (PyTuple_CheckExact(items.pointer) && PyTuple_GET_SIZE(items.pointer) == count) return items;
  Object rest = iterator(items), found = list({}), item;
  while (length(found) <= count && next(rest, item)) append(found, item);
  if (length(found) > count) fail(Error::VALUE, "too many values to unpack (expected %lld)", count);
  if (length(found) < count)
    fail(Error::VALUE, "not enough values to unpack (expected %lld, got %lld)", count,
         length(found));
  return found;
}

void fail_assertion(const Object &message) {
  Object given = message.pointer ? tuple(arguments({message})) : tuple({});
  PyErr_SetObject(PyExc_AssertionError, given.pointer);
  throw Raised();
}

Caught::Caught() {
  PyObject *type, *traceback;
  PyErr_Fetch(&type, &error.pointer, &traceback);
  PyErr_NormalizeException(&type, &error.pointer, &traceback);
  if (traceback) PyException_SetTraceback(error.pointer, traceback);
  Py_XDECREF(type), Py_XDECREF(traceback);
}
bool Caught::is(const Object &kinds) const {
  return PyErr_GivenExceptionMatches(error.pointer, kinds.pointer);
}
void Caught::raise_again() const {
  PyObject *traceback = PyException_GetTraceback(error.pointer);
  PyErr_Restore(Py_NewRef(Py_TYPE(error.pointer)), Py_NewRef(error.pointer), traceback);
  throw Raised();
}

}  // namespace py

// Where Python calls in: turns the unwinding back into the result that stands for an exception.
#define ENTRY(failure, ...)                                                                        \
  try {                                                                                            \
    __VA_ARGS__;                                                                                   \
  } catch (const Raised &) {                                                                       \
    return failure;                                                                                \
  }
static PyObject *handed_over(const Object &object) { return Py_NewRef(object.pointer); }
