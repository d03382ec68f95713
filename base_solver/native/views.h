// A view is the Python object that stands for a compiled struct or array, and shares its data.
#pragma once
#include <Python.h>

#include "arena.h"
#include "objects.h"

struct View {
  PyObject_HEAD
  Type *type;  // null once the data has moved
  char *address;
  Span<char> span;  // for a SPAN, whose `address` is that of its items
  View *previous, *next;
};

static PyTypeObject *struct_class, *array_class;

static Object load(Type &, char *address);
static Object load(const Field &, char *owner);
static void store(const Field &, char *owner, const Object &value, const char *owner_name);
