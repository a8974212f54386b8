"""The installed wheel, run from an empty folder."""

import csv
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pandas
import pytest
import specsc

REPOSITORY = Path(__file__).parents[3]
SCRIPT = shutil.which("specsc")
# The binary that cargo built, where there is one to compare with.
BINARY = os.environ.get("SPECSC", SCRIPT)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(line, program=BINARY):
    return subprocess.run([program, *line.split()], capture_output=True, text=True)


def test_the_module_is_the_installed_one():
    assert REPOSITORY / "crates" not in Path(specsc.__file__).parents
    assert (Path(specsc.__file__).parent / "py.typed").exists()
    assert command("--version").stdout.split() == ["specsc", specsc.__version__]


def test_run_and_ber_give_the_commands_numbers():
    flags = "--n 256 --frames 100 --ebn0 1,2 --schedule spec-sc --schedule spec-early --format json"
    keywords = dict(n=256, frames=100, ebn0=np.array([1, 2]), schedule=["spec-sc", "spec-early"])
    printed = json.loads(command(f"run {flags} --target osu018").stdout)
    assert specsc.run(**keywords, target="osu018", threads=1) == printed
    assert json.loads(command(f"run {flags} --target osu018", SCRIPT).stdout) == printed
    assert specsc.ber(**keywords, threads=2) == json.loads(command(f"ber {flags}").stdout)


def test_a_repetition_code_needs_the_ebn0_of_uncoded_bpsk():
    row = specsc.ber(n=64, k=1, set={"llr": "float"}, method="density", target_fer=1e-9).rows[0]
    assert row["predicted"] and row["required_ebn0_db"] == pytest.approx(12.55, abs=0.005)


def test_rows_are_the_csv():
    rows = pandas.DataFrame(specsc.run(n=64, frames=64).rows)
    printed = pandas.read_csv(io.StringIO(command("run --n 64 --frames 64 --format csv").stdout))
    for column in printed.dropna(axis="columns"):
        expected = list(printed[column])
        is_float = printed[column].dtype.kind == "f"
        assert list(rows[column]) == (pytest.approx(expected) if is_float else expected), column


def test_a_model_is_a_name_a_path_or_a_dict():
    model = {"clock_mhz": 100, "main": {"pes": np.int64(64), "fused": ("combine",)}}
    Path("mine.yaml").write_text("{clock_mhz: 100, main: {pes: 16, fused: [combine]}}")
    models = [model, Path("mine.yaml"), "semi-parallel-256"]
    rows = specsc.run(n=1024, model=models, schedule={"leaves": []}, frames=1).rows
    # 2N + (N/P) log2(N/4P)
    assert [(row["model"], row["cycles_mean"]) for row in rows] == [
        ("model", 2080),
        ("mine", 2304),
        ("semi-parallel-256", 2048),
    ]
    assert specsc.run(n=1024, schedule="sc", set={"main.pes": 16}).rows[0]["cycles_mean"] == 2304


@pytest.mark.parametrize(
    ("keywords", "line"),
    [({"n": 100}, "--n 100"), ({"schedule": "nope"}, "--schedule nope"), ({"k": 9000}, "--k 9000")],
)
def test_bad_input_raises_the_commands_message(keywords, line):
    with pytest.raises(specsc.InputError) as raised:
        specsc.run(**keywords)
    refused = command(f"run {line}", SCRIPT)
    assert refused.returncode == 2
    assert str(raised.value) in refused.stderr


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: specsc.run(frame=10), "--frames"),
        (lambda: specsc.run(out="a.json"), "only the command"),
        (lambda: specsc.run(schedule=[]), "is empty"),
        (lambda: specsc.run(model={"main": {"pes": 12}}), "^the model dict.* main.pes: 12"),
        (lambda: specsc.decode(np.ones((2, 16)), n=8), "a row has 16 values"),
        (lambda: specsc.decode([1, 1, np.nan, 1], n=4), "NaN"),
        (lambda: specsc.decode(np.ones(4, complex), n=4), "real numbers"),
        (lambda: specsc.encode([0, 1, 2, 1], n=8), "0 or 1"),
    ],
)
def test_more_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_warnings_are_pythons():
    with pytest.warns(specsc.SpecscWarning, match="no speculative units") as caught:
        specsc.run(n=64, model="line", schedule="spec-sc", frames=1)
    assert caught[0].filename == __file__
    with pytest.warns(specsc.SpecscWarning, match="the LLRs"):
        specsc.decode(np.random.default_rng(1).integers(0, 2, (20, 64)), n=64)


def test_encode_is_the_kronecker_product():
    mask = np.array([0, 0, 0, 1, 0, 1, 1, 1], bool)
    kernel = np.array([[1, 0], [1, 1]])
    generator = np.kron(np.kron(kernel, kernel), kernel)[mask]
    payloads = np.random.default_rng(1).integers(0, 2, (2, 5, 4))
    sent = specsc.encode(payloads, code=mask, code_format="info-mask")
    assert sent.dtype == np.uint8
    assert np.array_equal(sent, payloads @ generator % 2)


@pytest.mark.parametrize(
    ("code", "width"),
    [
        ({"n": 256, "k": 128}, 128),
        ({"n": 256, "k": 128, "systematic": True}, 128),
        ({"nr": "pucch", "a": 32, "e": 108}, 32),
    ],
)
def test_decode_returns_what_was_encoded(code, width):
    random = np.random.default_rng(2)
    payloads = random.integers(0, 2, (70, width))
    sent = specsc.encode(payloads, **code)
    llrs = 4 * (1.0 - 2.0 * sent) + random.normal(0, 1.5, sent.shape)
    assert np.array_equal(specsc.decode(np.asfortranarray(llrs), **code), payloads)
    assert np.array_equal(specsc.decode(llrs[3], **code, list=4), payloads[3])
    assert np.array_equal(specsc.decode(-llrs, **code, negate_llr=True), payloads)
    assert specsc.decode(llrs[:0], **code).shape == (0, width)
    np.save("frames.npy", llrs)
    assert np.array_equal(specsc.decode("frames.npy", **code, model="rtl-64"), payloads)
    row = specsc.run(**code, llr=llrs, expect=payloads, schedule="syndrome").rows[0]
    assert (row["frames"], row["frame_errors"]) == (70, 0)


def test_a_failed_crc_is_not_silent():
    noise = np.random.default_rng(3).normal(0, 2, (4, 108))
    with pytest.warns(specsc.SpecscWarning, match="4 of 4 frames failed"):
        specsc.decode(noise, nr="pucch", a=32, e=108)
    assert not specsc.decode(noise, nr="pucch", a=32, e=108, return_passed=True)[1].any()


def test_captured_frames_decode_as_in_the_command():
    inputs = REPOSITORY / "tests" / "inputs"
    llrs = np.loadtxt(inputs / "scrambled.llr")
    right = [[int(bit) for bit in row] for row in (inputs / "scrambled.bits").read_text().split()]
    code = {"nr": "pdcch", "e": 216, "rnti": 0xFFFF}
    with pytest.warns(specsc.SpecscWarning, match="give --cell 77"):
        specsc.decode(llrs, a=40, return_passed=True, **code)
    assert specsc.decode(llrs, a=40, cell=77, **code).tolist() == right
    assert specsc.decode(llrs.T, a=40, cell=77, llr_format="columns", **code).tolist() == right
    assert ((llrs < 0) == specsc.encode(right, a=40, cell=77, **code)).mean() > 0.98

    llrs[2] = 0
    with pytest.warns(specsc.SpecscWarning, match="first in frame 2"):
        bits, passed = specsc.decode(llrs, a=[44, 40], cell=77, return_passed=True, **code)
    assert passed.tolist() == [True, True, False]
    assert [row.compressed().tolist() for row in bits] == [*right[:2], []]


def test_bit_reversed_frames_go_both_ways():
    code = {"n": 16, "construction": "5g", "sent_bit_reversed": True}
    payload = [0, 1, 1, 1, 1, 0, 1, 0]
    sent = specsc.encode(payload, **code)
    assert "".join(map(str, sent)) == "1010010101100110"
    assert specsc.decode(1.0 - 2.0 * sent, **code).tolist() == payload


def test_sweep_takes_a_dict_and_writes_figures():
    Path("plain.yaml").write_text("leaves: []")
    study = {
        "codes": [{"n": 1024}],
        "frames": 1,
        "models": [{"main": {"pes": 1, "fused": ["combine"]}}],
        "schedules": ["plain.yaml"],
        "vary": {"main.pes": [16, 64]},
    }
    results = specsc.sweep(study, out="out")
    assert [(row["main.pes"], row["cycles_mean"]) for row in results.rows] == [
        (16, 2304),
        (64, 2080),
    ]
    assert results.answer and Path("out/throughput-by-main.pes.svg").exists()
    printed = list(csv.DictReader(Path("out/results.csv").open()))
    assert [float(row["cycles_mean"]) for row in printed] == [2304, 2080]
    assert specsc.sweep(study).rows == results.rows


ENDLESS = [
    "specsc.run(n=256, frames=10**12)",
    "specsc.ber(n=256, frames=10**12)",
    "specsc.sweep({'codes': [{'n': 256}], 'frames': 10**11, 'models': ['rtl-64'],"
    " 'schedules': ['syndrome']})",
]


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_stops_a_call_while_other_threads_run(call):
    def interrupt():
        time.sleep(0.3)
        # Reached only if the call has let go of the GIL.
        os.kill(os.getpid(), signal.SIGINT)

    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        eval(call)
    signal.signal(signal.SIGINT, earlier)
    assert specsc.run(n=8, frames=1, schedule="sc").rows[0]["cycles_mean"] == 14


def test_decode_gives_decision_llrs_and_takes_flips():
    # Worked by hand: f gives 1 and -2, so u1 has -1.
    code = {"code": [0, 1, 1, 1], "code_format": "info-mask", "schedule": "sc"}
    llrs = [[3, -2, 1, 5]] * 2
    bits, decisions = specsc.decode(llrs, flips=[[], [1]], return_llrs=True, **code)
    assert bits.tolist() == [[1, 1, 0], [0, 0, 0]]
    assert decisions.tolist() == [[np.inf, -1, -2, 9], [np.inf, -1, 3, 7]]
    assert specsc.decode(llrs, flips=[1, 3], **code).tolist() == [[0, 0, 1]] * 2
    for flips, phrase in [(0, "frozen"), (1.5, "not a position"), ([[1]] * 3, "3 sets")]:
        with pytest.raises(specsc.InputError, match=phrase):
            specsc.decode(llrs, flips=flips, **code)


@pytest.mark.parametrize(
    "page", ["docs/python.md", "docs/guide.md", "docs/adding.md", "crates/python/README.md"]
)
def test_the_manuals_python_runs(page):
    blocks = re.findall(r"```python\n(.*?)```", (REPOSITORY / page).read_text(), re.DOTALL)
    assert blocks
    subprocess.run([sys.executable, "-W", "error::UserWarning", "-c", "".join(blocks)], check=True)
