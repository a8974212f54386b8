//! `specsc._native`: requests run without the GIL, and Ctrl-C stops them.
//!
//! Keywords, dicts and arrays become flags in `specsc/_flags.py`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::create_exception;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use specsc::{Error, Request, RunResults, Stop};

create_exception!(specsc, InputError, PyValueError, "A keyword or a file is wrong.");

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// A flag's name, and its value unless it is a switch.
type Flags = Vec<(String, Option<OsString>)>;
type Bits<'py> = Bound<'py, PyArray1<bool>>;
type Decoded<'py> = (Bits<'py>, usize, Bits<'py>, Bound<'py, PyArray1<usize>>);
type Flipped<'py> = (Bits<'py>, usize, Bits<'py>, Bound<'py, PyArray1<f32>>, usize);

/// Does `work` on another thread, since only this one can hear Ctrl-C. The command's messages are
/// added to the list `messages`.
fn call<T: Send>(
    flags: Flags,
    messages: &Bound<'_, PyAny>,
    work: impl FnOnce(Request) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (stop, (tell, told)) = (Stop::default(), mpsc::channel());
    let request = flags.into_iter().fold(Request::new(), |request, (name, value)| match value {
        Some(value) => request.path(&name, value),
        None => request.switch(&name),
    });
    let request =
        request.stopping_on(stop.clone()).on_message(move |line| drop(tell.send(line.to_string())));
    let outcome = messages.py().detach(|| {
        std::thread::scope(|scope| {
            let (running, ended) = mpsc::channel::<()>();
            let worker = scope.spawn(move || {
                let _running = running;
                work(request)
            });
            while ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                Python::attach(|py| py.check_signals()).inspect_err(|_| stop.request())?;
            }
            PyResult::Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    });
    for line in told.try_iter() {
        messages.call_method1("append", (line,))?;
    }
    outcome?.map_err(|error| match error {
        Error::BadInput(message) => InputError::new_err(message),
        Error::Stopped => PyKeyboardInterrupt::new_err(()),
        other => PyRuntimeError::new_err(other.to_string()),
    })
}

fn json(results: RunResults) -> String {
    serde_json::to_string(&results).expect("plain data is always valid JSON")
}

/// An array's last axis must be one frame.
fn check_width(what: &str, given: Option<usize>, width: usize) -> Result<(), Error> {
    if given == Some(width) {
        return Ok(());
    }
    let given = given.unwrap_or(1);
    Err(Error::BadInput(format!(
        "{what}: a row has {given} values, and a frame of this code has {width}"
    )))
}

#[pyfunction]
fn run(flags: Flags, messages: &Bound<'_, PyAny>) -> PyResult<String> {
    call(flags, messages, |request| request.run().map(json))
}

#[pyfunction]
fn ber(flags: Flags, messages: &Bound<'_, PyAny>) -> PyResult<String> {
    call(flags, messages, |request| request.ber().map(json))
}

/// The study's answer, in sentences.
#[pyfunction]
fn sweep(
    flags: Flags,
    messages: &Bound<'_, PyAny>,
    study: PathBuf,
    out: PathBuf,
) -> PyResult<Vec<String>> {
    call(flags, messages, |request| Ok(request.sweep(&study, &out)?.answer()))
}

/// The sent bits, and how many of them a frame has.
#[pyfunction]
fn encode<'py>(
    flags: Flags,
    messages: &Bound<'py, PyAny>,
    bits: PyReadonlyArrayDyn<'py, bool>,
) -> PyResult<(Bits<'py>, usize)> {
    let (width, bits) = (bits.shape().last().copied(), bits.as_slice()?);
    let (sent, width) = call(flags, messages, |request| {
        let codec = request.codec()?;
        check_width("the payloads", width, codec.payload_bits())?;
        Ok((codec.encode(bits)?, codec.sent_bits()))
    })?;
    Ok((sent.into_pyarray(messages.py()), width))
}

/// The payloads, how many bits a row has, whether each passed its CRC, and each one's own size. With
/// no `llrs`, the flag `llr` names a file.
#[pyfunction]
fn decode<'py>(
    flags: Flags,
    messages: &Bound<'py, PyAny>,
    llrs: Option<PyReadonlyArrayDyn<'py, f32>>,
) -> PyResult<Decoded<'py>> {
    let width = llrs.as_ref().and_then(|llrs| llrs.shape().last().copied());
    let llrs = llrs.as_ref().map(|llrs| llrs.as_slice()).transpose()?;
    let ((payloads, sizes), width) = call(flags, messages, |request| {
        let codec = request.codec()?;
        if llrs.is_some() {
            check_width("the LLRs", width, codec.sent_bits())?;
        }
        Ok((codec.decode_with_sizes(llrs)?, codec.payload_bits()))
    })?;
    let py = messages.py();
    Ok((
        payloads.bits.into_pyarray(py),
        width,
        payloads.passed.into_pyarray(py),
        sizes.into_pyarray(py),
    ))
}

/// [`decode`] in one pass with some decisions flipped: the payloads and their width, whether each
/// passed, and the LLRs of the decisions and their width.
#[pyfunction]
fn decode_flipped<'py>(
    flags: Flags,
    messages: &Bound<'py, PyAny>,
    llrs: Option<PyReadonlyArrayDyn<'py, f32>>,
    flips: Vec<Vec<usize>>,
) -> PyResult<Flipped<'py>> {
    let width = llrs.as_ref().and_then(|llrs| llrs.shape().last().copied());
    let llrs = llrs.as_ref().map(|llrs| llrs.as_slice()).transpose()?;
    let (decided, width, positions) = call(flags, messages, |request| {
        let codec = request.codec()?;
        if llrs.is_some() {
            check_width("the LLRs", width, codec.sent_bits())?;
        }
        Ok((codec.decode_flipped(llrs, &flips)?, codec.payload_bits(), codec.positions()))
    })?;
    let (py, payloads) = (messages.py(), decided.payloads);
    Ok((
        payloads.bits.into_pyarray(py),
        width,
        payloads.passed.into_pyarray(py),
        decided.llrs.into_pyarray(py),
        positions,
    ))
}

/// The `specsc` command; gives its exit status.
#[pyfunction]
fn command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| specsc::command_line(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("InputError", module.py().get_type::<InputError>())?;
    module.add_function(wrap_pyfunction!(run, module)?)?;
    module.add_function(wrap_pyfunction!(ber, module)?)?;
    module.add_function(wrap_pyfunction!(sweep, module)?)?;
    module.add_function(wrap_pyfunction!(encode, module)?)?;
    module.add_function(wrap_pyfunction!(decode, module)?)?;
    module.add_function(wrap_pyfunction!(decode_flipped, module)?)?;
    module.add_function(wrap_pyfunction!(command_line, module)?)
}
