"""The client's names and choices are those of the contract."""

import json
import typing
import unittest

from argmin_client import GroupResult, Job, ModelResult, Options, Result
from argmin_client.options import Costs, Names, ValueMap, camel, snake
from argmin_client.results import Guarantee, RaceSummary, Recommendation, VersusBaseline
from support import ROOT

CONTRACT = json.loads((ROOT / "openapi/openapi.json").read_text())
SCHEMAS = CONTRACT["components"]["schemas"]
TYPES = {"number": float, "integer": int, "boolean": bool, "string": str}


def hint_for(schema):
    if "$ref" in schema:
        return hint_for(SCHEMAS[schema["$ref"].split("/")[-1]])
    if "enum" in schema:
        return typing.Literal[tuple(schema["enum"])]
    if "anyOf" not in schema:
        return TYPES[schema["type"]]
    items = schema["anyOf"][0].get("items")
    if items:
        return Names if items["type"] == "string" else typing.Sequence[float]
    choices = tuple(map(hint_for, schema["anyOf"]))
    return typing.Union[choices]


class Contract(unittest.TestCase):
    maxDiff = None

    def test_options(self):
        parameters = CONTRACT["paths"]["/v1/confidence-sets"]["post"]["parameters"]
        offered = {one["name"]: hint_for(one["schema"]) for one in parameters if one["in"] == "query"}
        # A query has these as lists, and the client also takes a dict.
        self.assertEqual([offered["valueMap"], offered["costs"]], [Names, Names])
        offered.update(valueMap=ValueMap, costs=Costs)
        self.assertEqual({camel(name): hint for name, hint in Options.__annotations__.items()}, offered)
        self.assertEqual(set(map(snake, offered)), set(Options.__annotations__))

    def test_fields(self):
        result, model = SCHEMAS["Result"]["properties"], SCHEMAS["ModelResult"]["properties"]
        for kind, schema in [
            (Result, SCHEMAS["Result"]),
            (ModelResult, SCHEMAS["ModelResult"]),
            (Job, SCHEMAS["Job"]),
            (Guarantee, SCHEMAS["Guarantee"]),
            (GroupResult, result["groups"]["items"]),
            (Recommendation, SCHEMAS["Recommendation"]),
            (RaceSummary, result["race"]),
            (VersusBaseline, model["versusBaseline"]),
        ]:
            with self.subTest(kind):
                self.assertEqual(set(typing.get_type_hints(kind)) - {"json"}, set(map(snake, schema["properties"])))

    def test_an_absent_field_is_none_where_a_class_keeps_its_annotations_out_of_its_dict(self):
        class AsInPython314(type):
            __annotations__ = property(lambda _: {"later": int})

        model = AsInPython314("Later", (ModelResult,), {})({"name": "a"})
        self.assertEqual((model.name, model.later, model.p_value), ("a", None, None))
