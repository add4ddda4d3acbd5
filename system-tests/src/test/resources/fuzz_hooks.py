"""Gives Schemathesis's requests the credentials and ids that get them past the door, and keeps them on this machine."""

import json
import os
import re

import schemathesis

SETUP = json.loads(os.environ["FUZZ_SETUP"])

# These would take the app, its key or its webhook away from all later requests, so they get a spare.
DESTRUCTIVE = re.compile(r"DELETE .*|PATCH .*/admin/.*|.*/(revoke|rotate|rotate-key|reactivate|rate-limit)")
ENDS_THE_SESSION = {"POST /logout", "DELETE /users/me/sessions"}
CREDENTIALS = {"authorization", "cookie", "x-api-key", "x-protocol-app-token", "x-operator-key", "x-csrf-token"}


def local(value):
    """Replaces whatever the services would connect to or look up."""
    if isinstance(value, dict):
        return {name: local(item) for name, item in value.items()}
    if isinstance(value, list):
        return [local(item) for item in value]
    if isinstance(value, str):
        return SETUP["receiver"] if "://" in value else value.replace("did:web:", "did:plc:")
    return value


def credentials(operation, app):
    schemes = {name for option in operation.definition.raw.get("security", []) for name in option}
    if "session" in schemes and re.match("/api/v1/(social|communities)", operation.path):
        return SETUP["session"]
    if "apiKey" in schemes and "/oauth/" not in operation.path and not operation.label.startswith("POST /api/v1/events"):
        return {"X-Api-Key": app["key"]}
    if "operatorKey" in schemes:
        return {"X-Operator-Key": SETUP["operatorKey"]}
    return SETUP["session"] if "session" in schemes and operation.label not in ENDS_THE_SESSION else {}


@schemathesis.hook
def before_call(context, case, kwargs):
    kwargs["allow_redirects"] = False
    app = SETUP["spare" if DESTRUCTIVE.fullmatch(case.operation.label) else "app"]
    case.body, case.query, case.path_parameters = local(case.body), local(case.query), local(case.path_parameters)
    for parameters in case.path_parameters, case.query:
        if "appId" in parameters:
            parameters["appId"] = app["id"]
    if "user" in case.path_parameters:
        # It could be a handle, which would be looked up.
        case.path_parameters["user"] = SETUP["otherUser"]
    if "/webhooks/{id}" in case.operation.path:
        case.path_parameters["id"] = app["webhook"]
    given = credentials(case.operation, app)
    if given:
        case.cookies = {}
        case.headers = {name: value for name, value in case.headers.items() if name.lower() not in CREDENTIALS} | given
