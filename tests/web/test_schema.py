import jsonschema
import pytest
from django.core.management import call_command

from hydraulics.examples import example


def test_the_schema_is_valid_and_generated_without_warnings(tmp_path, db):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "LinkResult" in (tmp_path / "schema.yml").read_text("utf-8")


@pytest.mark.parametrize("key", ["market-town", "hill-zone"])
def test_answers_fit_the_schema(owner, store, key):
    schema, network = owner.get("schema/").json(), store(example(key).to_document())
    calculation = owner.calculate(network)
    routes = {f"networks/{{id}}/{end}": network + end for end in ("", "document/", "drawing/")}
    routes |= {
        f"calculations/{{id}}/{end}": calculation + end for end in ("", "result/", "sheets/")
    }
    routes |= {path: path for path in ("projects/", "catalogs/", "fields/", "tokens/", "examples/")}
    routes["catalogs/{key}/loss-table/"] = "catalogs/stainless/loss-table/"
    for route, path in routes.items():
        described = schema["paths"][f"/api/v1/{route}"]["get"]["responses"]["200"]["content"]
        validator = jsonschema.Draft202012Validator(
            {**described["application/json"]["schema"], "components": schema["components"]}
        )
        assert [
            (route, error.message) for error in validator.iter_errors(owner.get(path).json())
        ] == []


def test_the_migrations_are_up_to_date(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes" in capsys.readouterr().out
