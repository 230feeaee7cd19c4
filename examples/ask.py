#!/usr/bin/env python3
"""Prints the models that could be the best. Usage: ask.py FILE [OPTION=VALUE ...]"""

import json
import os
import sys
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

URL = os.environ.get("ARGMIN_URL", "http://127.0.0.1:3000")
KEY = os.environ.get("ARGMIN_API_KEY")


def call(path, body=None, retries=8):
    """GET, or POST when there is a body. Waits as long as a full service asks."""
    headers = {"Authorization": f"Bearer {KEY}"} if KEY else {}
    try:
        with urlopen(Request(URL + path, body, headers)) as response:
            return json.load(response)
    except HTTPError as error:
        if error.code not in (429, 503) or retries == 0:
            sys.exit(json.load(error)["detail"])
        time.sleep(int(error.headers.get("Retry-After", 1)))
        return call(path, body, retries - 1)


def confidence_set(data, options):
    answer = call(f"/v1/confidence-sets?{urlencode(options)}", data)
    if "confidenceSet" in answer:
        return answer
    # A long run comes back as a job.
    job = answer
    while True:
        job = call(f"/v1/jobs/{job['id']}?wait=30")
        if job["status"] == "succeeded":
            return job["result"]
        if job["status"] in ("failed", "canceled"):
            sys.exit(job.get("error", {}).get("detail", "The job was canceled."))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    options = [tuple(pair.split("=", 1)) for pair in sys.argv[2:]]
    result = confidence_set(Path(sys.argv[1]).read_bytes(), options)
    for warning in result["warnings"]:
        print("Warning:", warning["message"], file=sys.stderr)
    print("Could be the best:", json.dumps(result["confidenceSet"]))
