//! Matrices on their way in.

use crate::c::{self, At};
use crate::calls::reserved;
use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyTuple};
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, Ordering};

/// CPython's `Py_buffer`. Every Python 3 has it with this layout, though the limited API names it only from 3.11.
#[repr(C)]
struct Buffer {
    start: *const u8,
    owner: *mut ffi::PyObject,
    length: isize,
    item_size: isize,
    is_read_only: c_int,
    dimensions: c_int,
    format: *const c_char,
    shape: *const isize,
    strides: *const isize,
    more: [*mut c_void; 2],
}

/// A request for the format and the strides.
const RECORDS: c_int = 0x1c;

#[cfg_attr(windows, link(name = "python3", kind = "raw-dylib"))]
unsafe extern "C" {
    fn PyObject_GetBuffer(object: *mut ffi::PyObject, view: *mut Buffer, flags: c_int) -> c_int;
    fn PyBuffer_Release(view: *mut Buffer);
}

pub enum Entries {
    Words(Vec<i64>),
    Doubles(Vec<f64>),
    Texts(Vec<CString>),
}

impl Entries {
    /// Hands `work` the type and the address of the entries from each of two places on.
    #[inline(always)]
    pub fn with<T>(&self, second: usize, work: impl FnOnce(i32, [At; 2]) -> T) -> T {
        fn at<T>(entries: &[T], second: usize) -> [At; 2] {
            [entries.as_ptr().cast(), entries[second..].as_ptr().cast()]
        }
        match self {
            Self::Words(entries) => work(c::INT64, at(entries, second)),
            Self::Doubles(entries) => work(c::DOUBLE, at(entries, second)),
            Self::Texts(texts) => {
                work(c::TEXT, at(&texts.iter().map(|text| text.as_ptr()).collect::<Vec<_>>(), second))
            }
        }
    }
}

/// A copy of a matrix, so that no other thread can change it during a call.
#[pyclass(frozen)]
#[derive(Clone)]
pub struct Table {
    pub entries: Arc<Entries>,
    #[pyo3(get)]
    pub rows: usize,
    #[pyo3(get)]
    pub width: usize,
}

#[pymethods]
impl Table {
    /// From a flat list of ints that fit in 64 bits, of floats, or of bytes.
    #[new]
    fn new(kind: i32, entries: &Bound<PyAny>, rows: usize, width: usize) -> PyResult<Self> {
        if Some(entries.len()?) != rows.checked_mul(width) {
            return Err(PyValueError::new_err("the entries do not fill the rows"));
        }
        let text = |entry: Bound<PyAny>| Ok(CString::new(entry.extract::<&[u8]>()?)?);
        let entries = match kind {
            c::INT64 => Entries::Words(entries.extract()?),
            c::DOUBLE => Entries::Doubles(entries.extract()?),
            _ => Entries::Texts(entries.try_iter()?.map(|entry| text(entry?)).collect::<PyResult<_>>()?),
        };
        Ok(Self { entries: entries.into(), rows, width })
    }

    #[getter]
    fn kind(&self) -> i32 {
        self.entries.with(0, |kind, _| kind)
    }

    /// The list that would make it again.
    fn flat<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        match &*self.entries {
            Entries::Words(entries) => PyList::new(py, entries),
            Entries::Doubles(entries) => PyList::new(py, entries),
            Entries::Texts(texts) => PyList::new(py, texts.iter().map(|text| text.as_bytes())),
        }
    }
}

impl Table {
    pub fn words(&self) -> PyResult<&[i64]> {
        if let Entries::Words(words) = &*self.entries {
            Ok(words)
        } else {
            Err(PyValueError::new_err("integers are needed"))
        }
    }

    pub fn doubles(&self) -> PyResult<&[f64]> {
        if let Entries::Doubles(all) = &*self.entries {
            Ok(all)
        } else {
            Err(PyValueError::new_err("floats are needed"))
        }
    }
}

impl Buffer {
    /// The entries of a view in two dimensions, whose items are `T`.
    #[inline(always)]
    unsafe fn read<T, U>(&self, convert: impl Fn(T) -> U) -> Option<Vec<U>> {
        // SAFETY: the exporter vouches for an item at each place of its shape.
        unsafe {
            let ([rows, width], [down, across]) =
                (*self.shape.cast::<[isize; 2]>(), *self.strides.cast::<[isize; 2]>());
            let mut entries = reserved(rows.checked_mul(width)? as usize).ok()?;
            let item = |offset: isize| convert(self.start.offset(offset).cast::<T>().read_unaligned());
            if across == size_of::<T>() as isize && down == across * width {
                let first = self.start.cast::<T>();
                entries.extend((0..(rows * width) as usize).map(|i| convert(first.add(i).read_unaligned())));
            } else {
                (0..rows).for_each(|i| entries.extend((0..width).map(|j| item(i * down + j * across))));
            }
            Some(entries)
        }
    }

    unsafe fn table(&self) -> Option<Table> {
        // SAFETY: the view was asked for its format, shape and strides, and each type has the size of an item.
        unsafe {
            let ([code] | [b'=' | b'@', code]) = *CStr::from_ptr(self.format).to_bytes() else { return None };
            let entries = match (code, self.item_size) {
                _ if self.dimensions != 2 => return None,
                (b'd', 8) => Entries::Doubles(self.read::<f64, _>(|x| x)?),
                (b'f', 4) => Entries::Doubles(self.read::<f32, _>(f64::from)?),
                (b'l' | b'q', 8) => Entries::Words(self.read::<i64, _>(|x| x)?),
                (b'L' | b'Q', 8) => {
                    Entries::Words(self.read::<i64, _>(|x| x).filter(|all| all.iter().all(|&x| x >= 0))?)
                }
                (b'i' | b'l', 4) => Entries::Words(self.read::<i32, _>(i64::from)?),
                _ => return None,
            };
            Some(Table { entries: entries.into(), rows: *self.shape as usize, width: *self.shape.add(1) as usize })
        }
    }
}

/// Other kinds of array, such as masked ones, mean more than their memory says.
fn is_plain_array(object: &Bound<PyAny>) -> bool {
    static KNOWN: AtomicPtr<ffi::PyTypeObject> = AtomicPtr::new(std::ptr::null_mut());
    if KNOWN.load(Ordering::Relaxed) == object.get_type_ptr() {
        return true;
    }
    let Ok(name) = object.get_type().fully_qualified_name() else { return false };
    if name == "numpy.ndarray" {
        KNOWN.store(object.get_type_ptr(), Ordering::Relaxed);
    }
    ["numpy.ndarray", "numpy.memmap", "numpy.matrix"].iter().any(|known| name == *known)
}

/// Calls `visit` on each item of a list or a tuple, until it gives nothing.
fn each<'py>(object: &Bound<'py, PyAny>, visit: impl FnMut(Bound<'py, PyAny>) -> Option<()>) -> Option<()> {
    match object.cast_exact::<PyList>() {
        Ok(list) => list.iter().try_for_each(visit),
        Err(_) => object.cast_exact::<PyTuple>().ok()?.iter().try_for_each(visit),
    }
}

fn of_lists(object: &Bound<PyAny>) -> Option<Table> {
    let (mut words, mut doubles, mut rows, mut width) = (Vec::with_capacity(48), Vec::new(), 0, 0);
    each(object, |row| {
        each(&row, |entry| match entry.cast_exact::<PyInt>() {
            Ok(entry) => words.try_reserve(1).ok().and(entry.extract::<i64>().ok()).map(|word| words.push(word)),
            Err(_) => {
                doubles.try_reserve(1).ok().and(entry.cast_exact::<PyFloat>().ok()).map(|x| doubles.push(x.value()))
            }
        })?;
        (rows, width) = (rows + 1, if rows == 0 { words.len() + doubles.len() } else { width });
        (words.len().max(doubles.len()) == rows * width && words.len().min(doubles.len()) == 0).then_some(())
    })?;
    Some(Table {
        entries: if doubles.is_empty() { Entries::Words(words) } else { Entries::Doubles(doubles) }.into(),
        rows,
        width,
    })
}

/// A plain array, or lists of small ints or of floats, with at least one row. Anything else is left to Python.
#[pyfunction]
pub fn quick(object: &Bound<PyAny>) -> Option<Table> {
    if object.is_exact_instance_of::<PyList>() || object.is_exact_instance_of::<PyTuple>() || !is_plain_array(object) {
        return of_lists(object).filter(|table| table.rows > 0);
    }
    let mut view = MaybeUninit::uninit();
    // SAFETY: the view is read only if it was filled, and is then released once.
    unsafe {
        if PyObject_GetBuffer(object.as_ptr(), view.as_mut_ptr(), RECORDS) != 0 {
            drop(PyErr::take(object.py()));
            return None;
        }
        let table = view.assume_init_ref().table();
        PyBuffer_Release(view.as_mut_ptr());
        table.filter(|table| table.rows > 0)
    }
}
