# What Cython is told of the headers. The builder turns CHECKS into the clause that the build needs.
cimport cython
from libc cimport math as c_math

ctypedef int i32
ctypedef long long i64
ctypedef unsigned char u8
ctypedef int Var
ctypedef int Lit
ctypedef int Ref

cdef extern from *:
    const bint CHECKED
    ctypedef signed char Tiny
    ctypedef bint Flag
    ctypedef double Single

    cdef cppclass Cursor[T]:
        T& operator*()
        Cursor[T] operator++()
        bint operator!=(Cursor[T])

    cdef cppclass Span[T]:
        bint operator bool()
        bint operator!()
        T& operator[](long) CHECKS
        Cursor[T] begin()
        Cursor[T] end()

    # Called a subclass so that it may be passed as a Span; in C++ it converts to one.
    cdef cppclass Vec[T](Span[T]):
        int append(T) except -1
        void erase(long, long) CHECKS
        int extend(Span[T]) except -1
        int resize(long) CHECKS_OR_FAILS
        int grow_to(long, T) except -1
        T pop() CHECKS
        void clear()
        void release()
        void prefetch()

    cdef cppclass Lists[T]:
        bint operator bool()
        bint operator!()
        Vec[T] operator[](long) CHECKS
        int resize(long) except -1
        void release()

    cdef cppclass Store[T]:
        Vec[T] ref()

    cdef cppclass ListStore[T]:
        Lists[T] ref()

    cdef cppclass Arena[T]:
        Arena[T]* ref()
        T* at(long) CHECKS
        Ref add(Span[Lit]) except -1
        void shrink(long, int) CHECKS
        void remove(long) CHECKS
        double waste()
        int start_moving() except -1
        Ref move(long) CHECKS
        void finish_moving()
        void prefetch(long)

    cdef cppclass Output:
        Output* ref()
        int put(int) except -1
        int put_decimal(long) except -1
        int put_varints(Span[int], int) except -1
        int take_from(Output*) except -1
        bytes take()

    int length[T](Span[T])
    int length[T](Vec[T])
    int length[T](Lists[T])
    int length(Output*)
    Py_ssize_t length "PyObject_Length"(object) except -1

    object boxed[T](Span[T])
    object boxed[T](Vec[T])
    object boxed(object)

    i64 truncated(double) except? -1
    i64 truncated(i64)
    i64 truncated(int)
    object truncated "PyNumber_Long"(object)

    T peek[T](Span[T], long)
    bint usually(bint)
    Span[u8] byte_view(bytes)
    int let_python_run() except -1


# Functions of `math` at C speed, but failing as Python's do.
cdef inline double math_sqrt(double x) except? -1:
    if x < 0:
        raise ValueError("math domain error")
    return c_math.sqrt(x)

cdef inline double math_log(double x) except? -1:
    if x <= 0:
        raise ValueError("math domain error")
    return c_math.log(x)

cdef inline double math_log2(double x) except? -1:
    if x <= 0:
        raise ValueError("math domain error")
    return c_math.log2(x)

cdef inline double math_pow(double x, double y) except? -1:
    result = c_math.pow(x, y)
    if not c_math.isfinite(result) and c_math.isfinite(x) and c_math.isfinite(y):
        raise ValueError("math domain or range error")
    return result
