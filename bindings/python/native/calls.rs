//! Statuses as exceptions, exceptions that wait in a callback, and Ctrl-C.

use crate::c::{self, Status};
use pyo3::exceptions::PyMemoryError;
use pyo3::ffi::PyObject;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_int};
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// How long a call may keep Ctrl-C waiting. Each look takes the interpreter's lock.
const MOMENT: Duration = Duration::from_millis(40);

thread_local! {
    /// Callbacks run on the calling thread, so each thread's exception waits here.
    static WAITING: RefCell<Option<PyErr>> = const { RefCell::new(None) };
    static LOOKED: Cell<Option<Instant>> = const { Cell::new(None) };
}

#[pyfunction]
pub fn version() -> String {
    // SAFETY: it is a static text.
    unsafe { CStr::from_ptr(c::latsize_version()) }.to_string_lossy().into()
}

#[pyfunction]
pub fn status_message(status: Status) -> String {
    // SAFETY: it is a static text.
    unsafe { CStr::from_ptr(c::latsize_status_message(status)) }.to_string_lossy().into()
}

/// How a call of the library ended.
pub struct Ended {
    pub status: Status,
    detail: Option<(String, i64)>,
}

impl Ended {
    pub fn plain(status: Status) -> Self {
        Self { status, detail: None }
    }

    /// Runs a function whose last argument is a latsize_error.
    #[inline(always)]
    pub fn of(call: impl FnOnce(*mut c::Error) -> Status) -> Self {
        let mut error = MaybeUninit::uninit();
        let status = call(error.as_mut_ptr());
        // SAFETY: the library fills it on every return, and ends the message in NUL.
        let detail = (status != c::OK).then(|| unsafe {
            let error = error.assume_init_ref();
            (CStr::from_ptr(error.message.as_ptr()).to_string_lossy().into(), error.row)
        });
        Self { status, detail }
    }

    /// Raises what a callback raised, or else the failure. `progress` is an answer that holds bounds.
    #[inline(always)]
    pub fn check(self, py: Python, progress: impl FnOnce() -> Option<crate::values::Answer>) -> PyResult<()> {
        if self.status == c::OK {
            return Ok(());
        }
        raise_waiting()?;
        let (message, row) = self.detail.unwrap_or_else(|| (status_message(self.status), -1));
        Err(PyErr::from_value(call(
            &py.import("latsize._answer")?.getattr("failure")?,
            (self.status, message, row, progress()),
        )?))
    }
}

pub fn raise_waiting() -> PyResult<()> {
    WAITING.take().map_or(Ok(()), Err)
}

/// Calls a Python function.
///
/// At exit, Python before 3.14 ends a daemon thread by unwinding its stack, which aborts the process once it reaches
/// Rust. Later versions leave the thread waiting, and so does this.
#[inline(never)]
pub fn call<'py>(
    function: &Bound<'py, PyAny>,
    arguments: impl IntoPyObject<'py, Output = Bound<'py, PyTuple>, Error = PyErr>,
) -> PyResult<Bound<'py, PyAny>> {
    #[allow(clashing_extern_declarations)]
    unsafe extern "C-unwind" {
        fn PyObject_CallObject(function: *mut PyObject, arguments: *mut PyObject) -> *mut PyObject;
    }
    struct WaitForever;
    impl Drop for WaitForever {
        fn drop(&mut self) {
            loop {
                std::thread::park();
            }
        }
    }
    let (arguments, guard) = (arguments.into_pyobject(function.py())?, WaitForever);
    // SAFETY: the thread is attached, and both objects are alive. The result is a new reference, or null with an exception.
    unsafe {
        let returned = PyObject_CallObject(function.as_ptr(), arguments.as_ptr());
        std::mem::forget(guard);
        Bound::from_owned_ptr_or_err(function.py(), returned)
    }
}

/// Runs Python for the library. An exception stops the library, and waits until that has returned.
pub fn relayed(work: impl FnOnce(Python) -> PyResult<bool>) -> c_int {
    let goes_on = Python::attach(|py| work(py).map_err(|exception| WAITING.set(Some(exception))));
    c_int::from(goes_on != Ok(true))
}

/// Whether it is time to look for Ctrl-C again.
pub fn is_time_to_look() -> bool {
    let is_time = LOOKED.get().is_none_or(|before| before.elapsed() > MOMENT);
    if is_time {
        LOOKED.set(Some(Instant::now()));
    }
    is_time
}

/// Runs work that has no poll. If it `is_long`, it gets a thread of its own, which Ctrl-C leaves behind and tells so.
pub fn interruptible<T: Send + 'static>(
    py: Python,
    is_long: bool,
    work: impl FnOnce(&AtomicBool) -> T + Send + 'static,
) -> PyResult<T> {
    if !is_long {
        return Ok(work(&AtomicBool::new(false)));
    }
    let ((sender, receiver), is_abandoned) = (channel(), Arc::new(AtomicBool::new(false)));
    let (flag, receiver) = (is_abandoned.clone(), Mutex::new(receiver));
    std::thread::Builder::new().spawn(move || sender.send(work(&flag)).unwrap_or(()))?;
    loop {
        match py.detach(|| {
            receiver.lock().map_or(Err(RecvTimeoutError::Disconnected), |receiver| receiver.recv_timeout(MOMENT))
        }) {
            Ok(done) => return Ok(done),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| is_abandoned.store(true, Ordering::Relaxed))?
            }
            Err(RecvTimeoutError::Disconnected) => return Err(PyMemoryError::new_err("the work ended with no answer")),
        }
    }
}

/// An array of zeros, or a MemoryError.
pub fn zeros<T: Clone + Default>(length: usize) -> PyResult<Vec<T>> {
    let mut items = reserved(length)?;
    items.resize(length, T::default());
    Ok(items)
}

pub fn reserved<T>(length: usize) -> PyResult<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| PyMemoryError::new_err(()))?;
    Ok(items)
}
