"""Every kind of data is read as what it is. Expected means are pandas' own."""

import html
import io
import pickle
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from argmin_client import ArgminError, ArgminWarning, Client, npy
from support import EXAMPLE, EXAMPLE_SET, FRAME, KEY, NAMES, ROOT, WithFrames, proxy


class Data(WithFrames):
    def test_kinds(self):
        long = FRAME.rename_axis("id").reset_index().melt("id", var_name="model", value_name="loss")
        for at, (data, options) in enumerate([
            (FRAME, {}),
            (FRAME.astype("Float64"), {}),
            (FRAME.astype(object), {}),
            (FRAME.to_dict("list"), {}),
            (dict(FRAME.items()), {}),
            (FRAME.to_dict("records"), {}),
            (FRAME.to_records(index=False), {}),
            (FRAME.to_numpy(), {"models": NAMES}),
            (FRAME.to_numpy().astype(">f8"), {"models": FRAME.columns}),
            (FRAME.to_numpy().T, {"models": NAMES, "layout": "transposed"}),
            (FRAME.to_numpy().tolist(), {"models": NAMES}),
            (FRAME.T, {"layout": "transposed", "columns": range(400)}),
            (long, {}),
            (long.set_index(["model", "id"]), {}),
            (EXAMPLE, {}),
            ([str(EXAMPLE)], {}),
        ]):
            with self.subTest(at):
                result = self.ask(data, **options)
                self.assert_means(result)
                self.assertEqual(result.confidence_set, EXAMPLE_SET)

    def test_arrays_of_any_type_and_order(self):
        wrong = FRAME.to_numpy() > 0.5
        for array in [wrong, wrong.astype("f2"), np.asfortranarray(wrong.astype("i1")), wrong.astype("u8")[::-1]]:
            with self.subTest(array.dtype):
                self.assert_means(self.ask(array, method="bonferroni"), pd.DataFrame(array))

    def test_an_index_is_never_a_model(self):
        like_a_model = FRAME["boosting"].to_numpy() / 2 + np.arange(400) * 1e-9
        for index in [
            pd.Index(like_a_model),
            pd.Index(like_a_model, name="best-model"),
            pd.Index(np.arange(400) % 2),
            pd.Index([f"q{row}" for row in range(400)]),
            pd.Index(2**60 + np.arange(400), name="id"),
            pd.date_range("2030-01-01", periods=400, freq="60min", tz="UTC"),
            pd.date_range("2030-01-01", periods=400, name="day"),
            pd.MultiIndex.from_arrays([np.arange(400) % 2 == 0, like_a_model], names=["flag", "tree"]),
        ]:
            with self.subTest(index[:2]):
                self.assert_means(self.ask(FRAME.set_index(index)))

    def test_a_nan_stays_missing(self):
        holed = FRAME.copy()
        holed.iloc[6, 1] = np.nan
        listed = {name: [None if value != value else value for value in holed[name]] for name in NAMES}
        masked = np.ma.array(FRAME.to_numpy(), mask=holed.isna().to_numpy())
        for data, options in [
            (holed, {}), (holed.astype("Float64"), {}), (listed, {}),
            (holed.to_numpy(), {"models": NAMES}), (masked, {"models": NAMES}),
        ]:
            with self.assertRaises(ArgminError) as caught:
                self.ask(data, **options)
            error = caught.exception
            self.assertEqual((error.code, error.status, error.row, error.column), ("missing-values", 422, 7, NAMES[1]))
            with self.assertWarnsRegex(ArgminWarning, "dropped-samples") as warned:
                result = self.client.confidence_set(data, **options, **error.suggestions[0].options)
            self.assert_means(result, holed.dropna())
            self.assertEqual((warned.warning.code, warned.filename), ("dropped-samples", __file__))

    def test_a_large_frame_travels_as_the_bytes_of_its_numbers(self):
        frame = pd.DataFrame(np.random.default_rng(0).random((30_000, 9)), columns=list("abcdefghi"))
        with proxy(self.service) as (url, seen):
            self.assert_means(Client(url, KEY).confidence_set(frame, objective="min", method="bonferroni"), frame)
        self.assertLess(len(seen[0][1]), 8 * frame.size + 1000)

    def test_numpy_reads_what_is_written(self):
        columns = [npy.Column("i'é\\", ["a", None, "ü"], True), npy.Column("b", np.array([1, 2, 3], "i2"))]
        read = np.load(io.BytesIO(npy.records(columns, 3)))
        self.assertEqual((read.dtype.names, read.tolist()), (("i'é\\", "b"), [(b"a", 1), (b"", 2), ("ü".encode(), 3)]))

    def test_marks_and_decisions(self):
        frame = pd.read_csv(ROOT / "examples/benchmark.csv")
        names = list(frame.columns[3:])
        asked = {"objective": "max", "method": "bonferroni", "margin": 0.02, "baseline": "base"}
        by_name = self.ask(frame, cluster_column="passage", group_column="task", **asked)
        by_list = self.ask(frame[names].to_numpy(), models=names, clusters=frame.passage, groups=frame.task, **asked)
        self.assertEqual(by_list.json["groups"], by_name.json["groups"])
        self.assertEqual(by_name.cluster_count, frame.passage.nunique())
        for group in by_name.groups:
            np.testing.assert_allclose(group.to_pandas()["mean"], frame[frame.task == group.name][names].mean())
        table = by_name.to_pandas()
        self.assertEqual(list(table.index[table.included].sort_values()), sorted(by_name.confidence_set))
        self.assertEqual((table.baseline_verdict["tuned"], table.within_margin["small"]), ("better", "no"))
        self.assertEqual(by_name.model("tuned").versus_baseline.at_most, table.baseline_at_most["tuned"])

    def test_options_come_back_as_they_went(self):
        frame = FRAME.rename(columns={"svm": "svm, tuned"})
        given = {"lambda_": np.float64(2.5), "shuffle": False, "folds": np.int64(4), "candidates": "svm, tuned"}
        result = self.ask(frame, margin=None, **given)
        self.assertEqual({name: result.options[name] for name in given}, {**given, "candidates": ["svm, tuned"]})
        self.assertEqual(self.ask(frame, **result.options).json, result.json)
        with self.assertRaisesRegex(ArgminError, 'The nearest is "alpha"'):
            self.ask(FRAME, alpah=0.1)

    def test_a_folder_names_its_models_by_their_paths(self):
        with tempfile.TemporaryDirectory() as folder:
            frame = FRAME.iloc[:, :2].set_axis(['a "é"', "b;c"], axis=1)
            for name in frame:
                (Path(folder) / name).mkdir()
                frame[name].rename("loss").to_csv(Path(folder) / name / "results.csv", index_label="id")
            (Path(folder) / ".hidden.csv").write_text("id,loss\n1,1")
            with self.assertWarnsRegex(ArgminWarning, r"Not sent.*\.hidden\.csv"):
                self.assert_means(self.client.confidence_set(folder, objective="min"), frame)

    def test_links_are_followed_or_refused(self):
        with tempfile.TemporaryDirectory() as folder:
            top = Path(folder)
            for place, loss in [("runs/a", 5), ("runs/b", 6), ("store/c", 1)]:
                (top / place).mkdir(parents=True)
                (top / place / "r.csv").write_text("id,loss\n" + "".join(f"{n},{loss + n % loss}\n" for n in range(9)))
            (top / "runs/c").symlink_to("../store/c")
            (top / "runs/a/up").symlink_to("..")
            with self.assertWarnsRegex(ArgminWarning, "runs/a/up"):
                self.assertEqual(self.client.confidence_set(top / "runs").empirical_best, "c")
            (top / "runs/d.csv").symlink_to("gone.csv")
            with self.assertRaisesRegex(ArgminError, "d.csv.* is a link to 'gone.csv'"):
                self.ask(top / "runs")

    def test_patterns_fields_and_summaries(self):
        folder = ROOT / "test/input/cases/agent-run-folders"
        parts = {"file_pattern": "{model}/*/results.json", "records": "results.*", "objective": "max"}
        warnings.simplefilter("ignore", ArgminWarning)
        for value_map in [{None: 0, "unused": None}, "unused=1,null=0"]:
            with self.assertRaises(ArgminError) as refused:
                self.ask(folder, value_map=value_map, **parts)
            self.assertIn(("task_id", 30), [(one.name, one.distinct) for one in refused.exception.fields])
            result = self.ask(folder, value_map=value_map, repeats="mean", **parts)
            self.assertEqual([round(one.mean, 4) for one in result.models], [0.7889, 0.5667])
        with self.assertRaises(ArgminError) as refused:
            self.client.confidence_set(ROOT / "test/input/cases/agent-trials-one-file")
        options, samples, model_count = suggestion = refused.exception.suggestions[0]
        self.assertRegex(suggestion.summary, r"^Compares is_resolved for 2 models .* averaging 4 runs\.$")

    def test_what_cannot_be_a_table_is_refused(self):
        for data, options, kind, message in [
            ({"a": [1, 2, 3], "b": [1, 2]}, {}, ValueError, "'b' has 2 values, and there are 3 rows"),
            ({"a": 0.5, "b": 0.7}, {}, TypeError, "'a' must have a list"),
            ({"a": FRAME.svm, "b": FRAME.ridge[1:]}, {}, ValueError, "different indexes"),
            ([[1, 2], [3]], {}, ValueError, "Row 2 has 1 values"),
            (FRAME.svm, {}, TypeError, "not this Series"),
            (FRAME.to_numpy(), {"models": ["a"]}, ValueError, "models has 1 names"),
            (FRAME, {"weights": [1, 2]}, ValueError, "'weights' has 2 values"),
            (FRAME, {"candidates": []}, ValueError, "candidates is empty"),
            (FRAME.assign(svm=np.inf), {}, ArgminError, "must be finite"),
            ("absent.csv", {}, FileNotFoundError, "absent.csv"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                self.ask(data, **options)

    def test_a_notebook_shows_the_report_with_names_as_text(self):
        name = '"></iframe><img src=x onerror=alert(1)>'
        result = self.ask(FRAME.rename(columns={"boosting": name}))
        [page] = re.fullmatch(r'<iframe sandbox [^<>]* srcdoc="([^"<>]*)"></iframe>', result._repr_html_()).groups()
        self.assertIn("<h1>3 of 8 models could be the best", html.unescape(page))
        self.assertNotIn("<img", html.unescape(page))

        stored = pickle.dumps(self.ask(FRAME.rename(columns={"boosting": name})))
        self.assertNotIn(KEY.encode(), stored)
        self.assertRegex(pickle.loads(stored)._repr_html_(), "^<pre>[^<]*&lt;img src=x[^<]*</pre>$")
