// How Python code reads and writes a struct, an arena or an output.
#include "views.h"

// Calls a compiled function or method.
static PyObject *call_function(PyObject *self, PyObject *const *given, Py_ssize_t count,
                               PyObject *keywords) {
  auto &function = *static_cast<const Function *>(PyLong_AsVoidPtr(self));
  int wanted = 0;
  for (const char *letter = function.parameters; *letter; letter++) wanted += *letter == ' ';
  ENTRY(nullptr, {
    if (count == wanted && !keywords)
      return handed_over(function.call(reinterpret_cast<const Object *>(given)));
    int all = count + (keywords ? PyTuple_GET_SIZE(keywords) : 0);
    Object values = py::tuple({reinterpret_cast<const py::Argument *>(given), all});
    Object bound = call_in(RUNTIME, "bind", "ssiOO", function.name, function.parameters,
                           function.required, values.pointer, keywords ? keywords : Py_None);
    auto **arguments = static_cast<PyObject **>(alloca(wanted * sizeof(PyObject *)));
    for (int i = 0; i < wanted; i++)
      arguments[i] = PyDict_GetItem(bound.pointer, py::box(i64(i)).pointer);
    return handed_over(function.call(reinterpret_cast<const Object *>(arguments)));
  })
}

static Object callable(const Function &function) {
  const char *colon = strrchr(function.name, ':');
  auto *definition = new PyMethodDef{colon ? colon + 1 : function.name, PyCFunction(call_function),
                                     METH_FASTCALL | METH_KEYWORDS};
  Object self(PyLong_FromVoidPtr(const_cast<Function *>(&function)));
  return Object(PyCFunction_New(definition, self.pointer));
}

// A field's address as a number, or a method.
static PyObject *member(Type &type, PyObject *name) {
  if (!type.cache) {
    Object members = py::empty_dict();
    for (const Field *field = type.fields; field && field->name; field++)
      PyDict_SetItemString(members.pointer, field->name, py::box(i64(field)).pointer);
    for (const Function *method = type.methods; method && method->name; method++)
      PyDict_SetItemString(members.pointer, method->name, callable(*method).pointer);
    type.cache = handed_over(members);
  }
  return PyDict_GetItem(type.cache, name);
}

static const char *plain_name(Type &type) {
  return strrchr(type.name, ':') ? strrchr(type.name, ':') + 1 : type.name;
}

static PyObject *get_member(PyObject *self, PyObject *name) {
  ENTRY(nullptr, {
    View &view = valid(self);
    PyObject *found = member(*view.type, name);
    if (!found && PyUnicode_ReadChar(name, 0) == '_') return PyObject_GenericGetAttr(self, name);
    if (!found)
      return PyErr_Format(PyExc_AttributeError, "%s has no field %U", plain_name(*view.type), name);
    if (PyLong_Check(found))
      return handed_over(load(*static_cast<const Field *>(PyLong_AsVoidPtr(found)), view.address));
    bool is_lits = view.type->kind == Type::STORED;
    return is_lits ? PyObject_CallOneArg(found, self) : PyMethod_New(found, self);
  })
}

static int set_member(PyObject *self, PyObject *name, PyObject *value) {
  ENTRY(-1, {
    View &view = valid(self);
    PyObject *found = member(*view.type, name);
    if (!found || !PyLong_Check(found) || !value)
      return PyErr_Format(PyExc_AttributeError, "%s has no field %U; declare it there.",
                          plain_name(*view.type), name),
             -1;
    auto &field = *static_cast<const Field *>(PyLong_AsVoidPtr(found));
    return store(field, view.address, shared(value), plain_name(*view.type)), 0;
  })
}

static PyObject *clause_at(PyObject *self, PyObject *ref) {
  ENTRY(nullptr, {
    View &view = valid(self);
    if (view.type->kind != Type::ARENA) fail(Error::TYPE, "this object is not subscriptable");
    Block &block = reinterpret_cast<Blocks *>(view.address)->current;
    i64 index = py::as_index(shared(ref));
    if (u64(index) >= block.used)
      fail(Error::INDEX, "%lld is not the reference of a clause", index);
    return handed_over(new_view(*view.type->item, reinterpret_cast<char *>(block.words + index)));
  })
}

static Py_hash_t hash_struct(PyObject *self) {
  return uintptr_t(reinterpret_cast<View *>(self)->address) >> 2;
}
static PyObject *compare_structs(PyObject *a, PyObject *b, int comparison) {
  if (Py_TYPE(a) != Py_TYPE(b) || (comparison != Py_EQ && comparison != Py_NE))
    Py_RETURN_NOTIMPLEMENTED;
  return PyBool_FromLong((hash_struct(a) == hash_struct(b)) == (comparison == Py_EQ));
}

template <class Visit> static int visit_objects(PyObject *self, Visit visit) {
  View &view = *reinterpret_cast<View *>(self);
  if (view.type && view.type->kind == Type::ROOT)
    for (const Field *field = view.type->fields; field->name; field++)
      if (field->type->kind == Type::OBJECT)
        if (int stop = visit(*reinterpret_cast<Object *>(view.address + field->offset)))
          return stop;
  return 0;
}
static int traverse(PyObject *self, visitproc visit, void *context) {
  return visit_objects(self,
                       [&](Object &it) { return it.pointer ? visit(it.pointer, context) : 0; });
}
static int break_cycles(PyObject *self) {
  return visit_objects(self, [](Object &it) { return it = py::none(), 0; });
}

static void free_view(PyObject *self) {
  View *view = reinterpret_cast<View *>(self);
  PyObject_GC_UnTrack(self);
  unlink(view);
  if (view->type && view->type->kind == Type::ROOT) {
    forget_views(view->address, view->type->bytes);
    finish(*view->type, view->address);
    free(view->address);
  }
  PyObject_GC_Del(self);
}
