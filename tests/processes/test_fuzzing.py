"""schemathesis, against a server of the test's own."""

import os
import subprocess
import sys
from pathlib import Path

from tests.running import environment, serving
from tests.web.routes import RUN

CHECKS = (
    "not_a_server_error,status_code_conformance,"
    "content_type_conformance,response_schema_conformance"
)


def test_no_generated_request_gets_a_500_or_an_answer_outside_the_schema(tmp_path):
    """Ids are pinned to things that exist, so that requests get past 404. FUZZ_EXAMPLES=100 digs
    deeper."""
    with serving(
        tmp_path, env := environment(tmp_path, no_proxy="*", PINGCHA_MAX_SECONDS="5"), user="admin"
    ) as (api, _):
        network = f"networks/{api('projects/1/networks/')['results'][0]['id']}/"
        api.result(calculation := f"calculations/{api(f'{network}calculations/', {})['id']}/")
        api("projects/1/tool-runs/", RUN)
        api(f"{network}comments/", {"text": "a"})
        api(f"{calculation}reports/?wait=20", {"format": "csv"})
        pinned = dict.fromkeys(
            ("id", "project_id", "network_id", "calculation_id", "tool_run_id", "number"), '"1"'
        ) | {"key": '"stainless"'}
        lines = [
            "[parameters]",
            *(f'"path.{name}" = {value}' for name, value in pinned.items()),
            '"query.wait" = 0',
            '"header.If-Match" = "*"',
        ]
        (tmp_path / "schemathesis.toml").write_text("\n".join(lines))
        command = [
            Path(sys.executable).with_name("st"),
            "run",
            f"{api.address}/api/v1/schema/",
            "--checks",
            CHECKS,
        ]
        command += [
            "-H",
            f"Authorization: Bearer {api.token}",
            "--phases",
            "fuzzing,coverage" if "FUZZ_EXAMPLES" in os.environ else "fuzzing",
            "--seed",
            "1",
            "--suppress-health-check",
            "all",
        ]
        command += [
            "--max-examples",
            os.environ.get("FUZZ_EXAMPLES", "4"),
            "--generation-database",
            "none",
            "--no-shrink",
        ]
        for chosen in ("--exclude-method", "--include-method"):  # deleting comes last
            done = subprocess.run(
                [*command, chosen, "DELETE"], cwd=tmp_path, env=env, capture_output=True, text=True
            )
            assert done.returncode == 0, done.stdout[-6000:]
    assert "Traceback" not in (tmp_path / "serve.log").read_text()
