// The extension as Python sees it: its classes, its own few functions, and its start.
#include <exception>

#include "views.h"

static PyObject *table_growth(PyObject *, PyObject *arguments) {
  PyObject *owner;
  i64 variables;
  if (!PyArg_ParseTuple(arguments, "O!L", struct_class, &owner, &variables)) return nullptr;
  ENTRY(nullptr, grow_tables(*valid(owner).type, valid(owner).address, variables))
  Py_RETURN_NONE;
}

#if CHECKED
static PyObject *reach(PyObject *, PyObject *place) {
  reached[PyLong_AsLong(place)] = true;
  Py_RETURN_NONE;
}

static PyObject *line_coverage(PyObject *, PyObject *) {
  ENTRY(nullptr, {
    Object lines = py::empty_dict();
    for (int i = 0; i < PLACE_COUNT; i++) {
      if (!*PLACES[i].function) continue;
      Object line(Py_BuildValue("si", PLACES[i].file, PLACES[i].line));
      if (reached[i] || !py::contains(lines, line)) py::set_item(lines, line, py::box(reached[i]));
    }
    return handed_over(lines);
  })
}
#endif

static PyTypeObject *new_class(const char *name, PyType_Slot *slots) {
  PyType_Spec spec{name, sizeof(View), 0,
                   Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
                   slots};
  return reinterpret_cast<PyTypeObject *>(handed_over(Object(PyType_FromSpec(&spec))));
}

PyObject *start_module(const char *name) {
#define SLOT(slot, value)                                                                          \
  {                                                                                                \
    Py_##slot, (void *)value                                                                       \
  }
  static PyMethodDef array_methods[] = {
      {"resize", array_resize, METH_O}, {"append", array_append, METH_O}, {}};
  static PyGetSetDef as_a_list[] = {
      // for `isinstance`
      {"__class__", [](PyObject *, void *) { return Py_NewRef(&PyList_Type); }},
      {}};
  static PyType_Slot struct_slots[] = {SLOT(tp_dealloc, free_view),
                                       SLOT(tp_traverse, traverse),
                                       SLOT(tp_clear, break_cycles),
                                       SLOT(tp_getattro, get_member),
                                       SLOT(tp_setattro, set_member),
                                       SLOT(tp_hash, hash_struct),
                                       SLOT(mp_subscript, clause_at),
                                       SLOT(tp_richcompare, compare_structs),
                                       {}};
  static PyType_Slot array_slots[] = {SLOT(tp_dealloc, free_view),
                                      SLOT(tp_traverse, traverse),
                                      SLOT(sq_length, array_length),
                                      SLOT(sq_item, array_item),
                                      SLOT(mp_subscript, array_subscript),
                                      SLOT(mp_ass_subscript, array_assign),
                                      SLOT(tp_methods, array_methods),
                                      SLOT(tp_getset, as_a_list),
                                      {}};
  static PyMethodDef functions[] = {{"_grow_tables", table_growth, METH_VARARGS},
#if CHECKED
                                    {"line_coverage", line_coverage, METH_NOARGS},
                                    {"_reach", reach, METH_O},
#endif
                                    {}};
  static PyModuleDef definition{PyModuleDef_HEAD_INIT, name, nullptr, -1, functions};
  // A thread's first exception allocates memory, which would fail when memory has run out.
  volatile int pending = std::uncaught_exceptions();
  ENTRY(nullptr, {
    Object module(PyModule_Create(&definition)), compiled = py::empty_dict();
    struct_class = new_class("base_solver.Struct", struct_slots);
    array_class = new_class("base_solver.Vec", array_slots);
    py::namespaces = handed_over(py::empty_dict());
    for (const Function *function = FUNCTIONS; function->name; function++)
      succeeded(
          PyDict_SetItemString(compiled.pointer, function->name, callable(*function).pointer));
    call_in(RUNTIME, "start", "OOOOs", module.pointer, compiled.pointer, py::namespaces,
            array_class, PYTHON_SIDE);
    return handed_over(module);
  })
}
