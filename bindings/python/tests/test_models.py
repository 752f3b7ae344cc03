import pickle
from fractions import Fraction

import pytest

from latsize import Body, Error, Optimal, Status

TEXT = "\\ caf\u00e9\nMinimize\n 3 x + 5 y + 1\nSubject To\n need: 4 x + 4 y >= 13\nGenerals\n y\nEnd\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
def test_a_file_is_read_as_it_was_saved(tmp_path, encoding):
    path = tmp_path / "model.lp"
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    model = Body.from_file(path)
    assert (model.variable_names, model.row_names) == (("x", "y"), ("need",))
    assert model.solve() == [Optimal((Fraction(13, 4), 0), Fraction(43, 4))]


def test_a_fault_names_its_line():
    with pytest.raises(Error, match="line 5: quadratic") as caught:
        Body.from_model_text(TEXT.replace("4 y", "[ y ^ 2 ]"))
    assert caught.value.row == 4


def test_a_goal_steers_the_search():
    model = Body.from_constraints([[4, 4]], lower=13, integrality=[0, 1])
    assert [best.value for best in model.solve([3, 5], sense="min", first=9, cutoff=12)] == [9.75, 11.75]
    assert model.solve([3, 5], sense="min", start=[0.0, 3.9999999])[0].value == 9.75
    with pytest.raises(Error, match="start"):
        model.solve([3, 5], sense="min", start=[0, -1])
    with pytest.raises(ValueError, match="3 entries"):
        model.solve([3, 5, 7])
    with pytest.raises(Error, match="semi-continuous"):
        Body.from_constraints([[4, 4]], integrality=2)


def test_a_time_cuts_a_search_short():
    rows = [[(7 ** (i + 3) * j**3 + j) % 9973 for j in range(1, 81)] for i in range(8)]
    sides = [sum(row) // 2 for row in rows]
    with pytest.raises(Error) as caught:
        Body.from_constraints(rows, sides, sides, bounds=(0, 1)).solve(seconds=0.05)
    assert caught.value.status == Status.STOPPED


def test_models_are_pickled_with_their_names():
    residues = Body.from_constraints([[1]], 0, 100, congruences=[[7, -3, 1]]).with_options(limit=10**8)
    for body in (residues, Body.from_model_text(TEXT)):
        again = pickle.loads(pickle.dumps(body))
        assert (again.solve(first=2), again.row_names) == (body.solve(first=2), body.row_names)


def test_a_stored_model_opens():
    body = Body.__new__(Body)
    model = ((1, [0, 1, 100, -1], 2, 2), (1, [7, -3, 1], 1, 3), [1])
    body.__setstate__({"format": 2, "kind": "model", "settings": (0,), "model": model})
    assert body.integer_count() == 14


def test_a_conflict_names_the_given_constraints():
    body = Body.from_constraints([[1, 1], [2, -2], [1, 0]], [None, 1, 0], [9, 1, 5])
    assert [body.row_names[row] for row in body.conflict()] == ["row 1"]
    assert Body.from_constraints([[1, 1]], upper=9).conflict() is None


def test_a_certificate_is_written_whole_or_not_at_all(tmp_path):
    model, path = Body.from_model_text(TEXT), tmp_path / "proof.vipr"
    for _ in range(2):
        assert model.certify(path).value == Fraction(43, 4) and "RTP range 39/4 39/4" in path.read_text()
    with pytest.raises(Error, match="no greatest"):
        model.certify(path, sense="max")
    assert [*tmp_path.iterdir()] == [path] and "RTP range 39/4" in path.read_text()
    path.write_text(TEXT)
    with pytest.raises(FileExistsError):
        model.certify(path)
    with pytest.raises(ZeroDivisionError):
        model.certify(lambda number, text: 1 / number)


def test_a_width_has_a_certificate_for_each_dimension(tmp_path):
    assert Body.from_points([[0, 0], [1, 0], [2, 3]]).certify(tmp_path / "w.vipr", claim="width").value == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["w-1.vipr", "w-2.vipr"]
