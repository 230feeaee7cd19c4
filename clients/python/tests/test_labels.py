"""What has labels is read by them, and what has a type as that type. Expected means are pandas' own."""

import numpy as np
import pandas as pd

from argmin_client import ArgminError, ArgminWarning
from support import FRAME, NAMES, WithFrames

ROWS = FRAME.set_axis([f"q{row}" for row in range(400)])
WEIGHTS = 1 + 9 * (ROWS.svm > ROWS.ridge)
GROUPS = (ROWS.svm > 0.5).map({True: "hard", False: "easy"})
FLAG = (np.arange(400) % 9 == 0).astype(int)


class Labels(WithFrames):
    def ask(self, data, **options):
        return super().ask(data, method="bonferroni", **options)

    def assert_marked(self, result):
        self.assertEqual(sorted(group.name for group in result.groups), ["easy", "hard"])
        for group in result.groups:
            rows = GROUPS == group.name
            expected = np.average(ROWS[rows], weights=WEIGHTS[rows], axis=0)
            np.testing.assert_allclose([model.mean for model in group.models], expected, rtol=1e-12)

    def test_weights_and_groups_go_to_their_rows(self):
        marks = {"weights": WEIGHTS, "groups": GROUPS}
        shuffled = ROWS.sample(frac=1, random_state=0)
        levels = pd.MultiIndex.from_arrays([ROWS.index, np.where(FLAG, np.nan, 1)])
        for name, data, change, options in [
            ("Series", shuffled, lambda mark: mark, {}),
            ("dict", shuffled, dict, {}),
            ("frame of one column", shuffled, pd.Series.to_frame, {}),
            ("dict of Series", dict(shuffled.items()), lambda mark: mark, {}),
            ("list of Series", [one for _, one in shuffled.items()], dict, {"layout": "transposed"}),
            ("row numbers", FRAME.loc[shuffled.index.str[1:].astype(int)], lambda mark: mark.set_axis(range(400)), {}),
            ("dict beside an array", ROWS.to_numpy(), lambda mark: dict(reversed(list(enumerate(mark)))), {}),
            ("levels", ROWS.set_axis(levels).iloc[::-1], lambda mark: mark.set_axis(levels), {}),
            ("other labels", shuffled, lambda mark: mark[shuffled.index].reset_index(drop=True), {}),
            ("the same repeats", ROWS.set_axis(FLAG), lambda mark: mark.set_axis(FLAG), {}),
        ]:
            with self.subTest(name):
                self.assert_marked(self.ask(data, **{kind: change(one) for kind, one in marks.items()}, **options))

    def test_series_are_paired_by_their_labels(self):
        rows = [row[::-1] if at % 2 else row for at, (_, row) in enumerate(FRAME.iterrows())]
        self.assert_means(self.ask(rows))
        self.assert_means(self.ask([dict(rows[0]), *rows[1:]]))
        for some in (rows, rows[::2]):
            result, expected = self.ask(some, models=NAMES[::-1]), pd.DataFrame(some).mean()
            np.testing.assert_allclose([result.model(name).mean for name in NAMES], expected[NAMES], rtol=1e-12)
        self.assert_means(self.ask(rows[::2]), FRAME[::2].set_axis(range(8), axis=1))

        columns = {name: ROWS[name].sample(frac=1, random_state=at) for at, name in enumerate(NAMES)}
        gaps = ROWS.sub(ROWS[ROWS.mean().idxmin()], axis=0)
        for data, options in [(columns, {}), (list(columns.values()), {"models": NAMES, "layout": "transposed"})]:
            np.testing.assert_allclose(self.ask(data, **options).to_pandas().gap_standard_error, gaps.sem())

    def test_what_cannot_be_paired_is_refused(self):
        twice = FRAME.set_axis(np.arange(400) // 2)
        for data, options, kind, message in [
            (ROWS, {"weights": dict(WEIGHTS[1:])}, ValueError, "weights lacks the row 'q0'"),
            (ROWS[1:], {"clusters": dict(GROUPS)}, ValueError, "clusters has the key 'q0', which is no row"),
            (ROWS, {"groups": set(ROWS.index)}, TypeError, "groups must have an entry for each row"),
            (twice, {"weights": twice.svm[::-1]}, ValueError, "some repeat"),
            (ROWS, {"weights": ROWS}, ValueError, r"'weights' must have one value for each row.*\(400, 8\)"),
            ({"a": np.ones((9, 2)), "b": np.ones((9, 2))}, {}, ValueError, "'a' must have one value for each row"),
            ({"a": ROWS.svm, "b": ROWS.ridge[::-1], "c": FLAG}, {}, ValueError, "a plain list among them"),
            ([ROWS.iloc[0], ROWS.iloc[1][::-1], list(ROWS.iloc[2])], {}, ValueError, "each must have labels"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                self.ask(data, **options)

    def test_categories_text_and_durations_are_no_models_beside_numbers(self):
        flag = pd.Series(FLAG)
        for column in [
            flag.astype("category"), flag.astype(bool).astype("category"), flag.astype(str).astype("category"),
            flag.astype(str), flag.astype("string").mask(flag.index == 3), pd.to_timedelta(flag),
        ]:
            frame = FRAME.assign(odd=column)
            with self.subTest(column.dtype), self.assertWarnsRegex(ArgminWarning, "'odd'.*unread-column") as warned:
                self.assert_means(self.client.confidence_set(frame, objective="min", method="bonferroni"))
            self.assertEqual(warned.filename, __file__)
        with self.assertWarnsRegex(ArgminWarning, "'odd'"):
            self.assert_means(self.ask({**FRAME, "odd": list(map(str, FLAG)), "x": FLAG}, ignore_columns="x"))
        with self.assertRaisesRegex(ArgminError, "not taken for models"):
            self.ask(frame, strict=True)

    def test_they_serve_where_they_are_named_or_nothing_else_could(self):
        wrong = (FRAME > 0.5).astype(int)
        long = wrong.rename_axis("id").reset_index().melt("id", var_name="model", value_name="loss")
        for at, (data, options) in enumerate([
            (wrong.astype({"svm": "category"}), {"models": NAMES}),
            (wrong.astype(str).assign(id=range(400)), {}),
            (wrong.apply(pd.to_timedelta), {}),
            (wrong.assign(id=list(map(str, range(400)))), {"strict": True}),
            (long.astype("category"), {}),
        ]):
            with self.subTest(at):
                self.assert_means(self.ask(data, **options), wrong)

    def test_the_names_of_a_multiindex(self):
        pairs = [(family, size) for family in "ab" for size in range(4)]
        frame = FRAME.set_axis(pd.MultiIndex.from_tuples(pairs), axis=1)
        expected = FRAME.set_axis([f"{family} / {size}" for family, size in pairs], axis=1)
        wider = frame.copy()
        wider["about", "pair"], wider["about", "noise"] = np.arange(400) // 2, FLAG
        for at, (data, options) in enumerate([
            (frame, {"models": frame.columns}),
            (frame.to_numpy(), {"models": frame.columns}),
            (frame.T, {"layout": "transposed", "columns": range(400)}),
            (wider, {"cluster_column": ("about", "pair"), "ignore_columns": ("about", "noise")}),
            (wider, {"columns": pairs}),
        ]):
            with self.subTest(at):
                result = self.ask(data, baseline=("b", 1), **options)
                self.assert_means(result, expected)
                self.assertEqual((result.options["baseline"], result.model(("a", 2)).name), ("b / 1", "a / 2"))

    def test_a_group_may_be_called_na(self):
        regions = GROUPS.map({"easy": "NA", "hard": "EU"})
        result = self.ask(ROWS, groups=regions)
        self.assertEqual({group.name: group.samples for group in result.groups}, dict(regions.value_counts()))
        with self.assertRaisesRegex(ArgminError, "group in row 1.* is missing"):
            self.ask(ROWS, groups=regions.mask(ROWS.index == "q0"))

    def test_costs_go_to_their_models(self):
        costs = pd.Series(range(len(NAMES)), NAMES[::-1], float)
        long = ROWS.rename_axis("id").reset_index().melt("id", var_name="model", value_name="loss")
        for data, given in [
            (ROWS, {"costs": costs}),
            (ROWS, {"costs": costs.to_dict()}),
            (long.assign(usd=long.model.map(costs)), {"cost_column": "usd"}),
        ]:
            result = self.ask(data, margin=1, **given)
            self.assertEqual((result.recommendation.model, result.recommendation.cost), (NAMES[-1], 0))
            self.assertEqual(dict(result.to_pandas().cost), dict(costs))
        self.assertIsNone(self.ask(ROWS, margin=0, costs=costs).recommendation)

    def test_a_numpy_matrix(self):
        matrix = FRAME.to_numpy().view(np.matrix)
        self.assert_means(self.ask(matrix, models=NAMES))
        self.assert_means(self.ask(matrix.T, models=NAMES, layout="transposed"))
        self.assert_marked(self.ask(matrix, weights=WEIGHTS.to_numpy().view(np.matrix).T, groups=GROUPS))
