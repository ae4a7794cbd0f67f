import gzip
import io
import pickle
import random
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

from asymkit.errors import InputError

TERMS = np.array([1, -0.5, 0.75, -1.875, 6.5625, -29.53125])
ORDERS = np.arange(6)


def saved(save, *arguments, **options):
    stream = io.BytesIO()
    save(stream, *arguments, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        saved(np.save, TERMS),
        saved(np.save, TERMS.astype(">f8")[:, None]),
        saved(np.save, TERMS.astype(str)),
        saved(np.save, np.array([ORDERS, TERMS])),
        saved(np.save, np.array([ORDERS, TERMS], dtype=complex).T),
        saved(np.save, np.rec.fromarrays([ORDERS, TERMS, 0 * TERMS], names="n,re,im")),
        saved(np.savez_compressed, n=ORDERS, mine=TERMS, title="mine"),
        saved(savemat, {"mine": TERMS, "order": 2, "title": "mine", "options": {"a": 1}}),
        saved(savemat, {"n": ORDERS, "u": TERMS}, do_compression=True, oned_as="column"),
        saved(savemat, {"u": TERMS}, format="4"),
    ],
    ids=range(10),
)
def test_arrays(read, content):
    terms = read(content, "terms.mat").terms
    assert list(terms) == list(ORDERS)
    assert [complex(*term) if isinstance(term, tuple) else term for term in terms.values()] == list(TERMS)


@pytest.mark.parametrize("kind", [np.float32, np.float64, np.complex64, np.complex128])
def test_a_float_keeps_its_precision(read, kind):
    terms = (TERMS + 1j if np.issubdtype(kind, np.complexfloating) else TERMS).astype(kind)
    for content in (saved(np.save, terms), saved(savemat, {"u": terms})):
        assert repr(list(read(content).terms.values())) == repr(list(terms))


def test_integers_are_exact_and_long_doubles_whole(read):
    assert read(saved(np.save, np.array([1, 2**62 + 1]))).terms == {0: 1, 1: 2**62 + 1}
    third = np.longdouble(1) / 3
    assert read(saved(np.save, np.array([1, third]))).terms[1] == third


def test_several_variables_need_a_choice(read):
    content = saved(savemat, {"p": TERMS, "q": 2 * TERMS, "start": 3})
    with pytest.raises(InputError, match=r"column 1 \('p'\), column 2 \('q'\)"):
        read(content)
    assert read(content, column="q").terms == dict(enumerate(2 * TERMS, 3))


def declared(shape, kind="<f8"):
    return saved(np.lib.format.write_array_header_1_0, {"descr": kind, "fortran_order": False, "shape": shape})


def zipped(stream, name, content):
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"MATLAB 7.3 MAT-file, Platform: GLNXA64".ljust(124) + b"\x00\x02IM", "version 7.3"),
        (saved(np.save, np.array([1, 10**30])), "pickle"),
        (pickle.dumps([1, 2]), "pickle"),
        (gzip.compress(b"1\n2\n"), "gzip"),
        (saved(zipped, "xl/workbook.xml", "<workbook/>"), "spreadsheet"),
        (saved(savemat, {"u": {"terms": TERMS}}), "a struct or a sym is not read"),
        (saved(np.save, np.ones((3, 3, 3))), r"the shape \(3, 3, 3\)"),
        (saved(np.save, np.array([1, 2, np.inf])), "entry 3: 'inf' is not finite"),
        (saved(np.save, TERMS)[:-5], "cut short"),
        (saved(savemat, {"u": TERMS})[:-5], "cut short"),
        (declared((10**12,)), "limit of 100000"),
        (declared((10**12, 0)), "limit of 100000"),
        (declared((1000,), "<U100000000"), "limit of 10000000 bytes"),
        (saved(savemat, {"u": np.zeros(2_000_000)}, do_compression=True), "limit of 10000000 bytes"),
        (saved(zipped, "u.npy", bytes(11_000_000)), "limit of 10000000 bytes"),
        (bytes(range(1, 256)) + bytes(10), "not text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_changed_byte_is_never_a_crash(read):
    chance = random.Random(1)
    samples = [saved(np.save, TERMS), saved(np.savez, u=TERMS), saved(savemat, {"u": TERMS + 1j, "n": ORDERS})]
    outcomes = set()
    for _ in range(600):
        content = bytearray(chance.choice(samples))
        content[chance.randrange(len(content))] = chance.randrange(256)
        try:
            read(bytes(content), "terms.mat")
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
