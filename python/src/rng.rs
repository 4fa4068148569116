//! A Python callable as the library's RNG, and NIST's DRBG as such a callable.
#![allow(unsafe_code)]

use crate::bytes::Bytes;
use crate::error::{exception, raise};
use pyo3::exceptions::{PyRecursionError, PyValueError};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::cell::Cell;
use std::ffi::c_char;
use std::sync::OnceLock;
use std::{mem, thread};
use wave_ffi::operations::Callback;
use wave_sign::Error;

/// An `rng` may itself sign. Each level takes so much stack that it would overflow before Python's own limit.
const MAX_DEPTH: u8 = 16;

thread_local! {
    /// How many calls of an `rng` this thread is inside.
    static DEPTH: Cell<u8> = const { Cell::new(0) };
}

/// Runs `work` with the GIL released, and with `rng` unless that is `None`. What `rng` raises is raised.
pub fn detached_with<T: Send>(
    rng: &Bound<'_, PyAny>,
    work: impl Send + FnOnce(Option<Callback<'_>>) -> Result<T, Error>,
) -> PyResult<T> {
    let (py, is_given, rng) = (rng.py(), !rng.is_none(), rng.as_unbound());
    let raised = OnceLock::new();
    // Each request takes the GIL. None follows an exception.
    let request = |out: &mut [u8]| {
        raised.get().is_none()
            && Python::attach(|py| fill(rng.bind(py), out)).map_err(|error| raised.set(error)).is_ok()
    };
    let result = py.detach(|| work(is_given.then_some(Callback(&request))));
    match raised.into_inner() {
        Some(raised) => Err(raised),
        None => result.map_err(|error| exception(py, error)),
    }
}

fn fill(rng: &Bound<'_, PyAny>, out: &mut [u8]) -> PyResult<()> {
    let (bytes, count) = (Bytes::of(&call(rng, out.len())?)?, out.len());
    if bytes.len() != count {
        let message = format_args!("rng was asked for {count} bytes, and gave {}", bytes.len());
        return Err(raise::<PyValueError>(rng.py(), message));
    }
    out.copy_from_slice(&bytes);
    Ok(())
}

/// `rng(count)`. PyO3's own call panics if it cannot allocate the arguments.
///
/// As Python exits, versions before 3.14 end each daemon thread by unwinding its stack, and that aborts the
/// process once it reaches PyO3's frames. So a thread that is ended inside `rng` stops here, as in 3.14.
fn call<'py>(rng: &Bound<'py, PyAny>, count: usize) -> PyResult<Bound<'py, PyAny>> {
    #[cfg_attr(windows, link(name = "python3", kind = "raw-dylib"))]
    unsafe extern "C-unwind" {
        fn PyObject_CallFunction(
            callable: *mut ffi::PyObject,
            format: *const c_char,
            ...
        ) -> *mut ffi::PyObject;
    }
    struct StopThread;
    impl Drop for StopThread {
        fn drop(&mut self) {
            loop {
                thread::park();
            }
        }
    }

    if DEPTH.get() == MAX_DEPTH {
        return Err(raise::<PyRecursionError>(rng.py(), "calls of rng are nested too deeply"));
    }
    DEPTH.set(DEPTH.get() + 1);
    let on_unwind = StopThread;
    // SAFETY: the thread is attached, `rng` is live, and the format takes one `Py_ssize_t`.
    let result = unsafe { PyObject_CallFunction(rng.as_ptr(), c"n".as_ptr(), count as ffi::Py_ssize_t) };
    mem::forget(on_unwind);
    DEPTH.set(DEPTH.get() - 1);
    // SAFETY: the result is a new reference, or NULL with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(rng.py(), result) }
}

#[pyclass(module = "wave_sign._native")]
pub struct Drbg(wave_drbg::Drbg);

#[pymethods]
impl Drbg {
    #[new]
    fn new(seed: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(wave_drbg::Drbg::new(Bytes::of(seed)?.exactly(seed.py(), "the DRBG's seed")?)))
    }

    /// The caller has checked the count. The GIL is held throughout, so threads take turns.
    fn generate<'py>(&mut self, py: Python<'py>, count: usize) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(py, count, |out| {
            self.0.generate(out);
            Ok(())
        })
    }
}
