"""The `pingcha` command. Only the subcommands that need Django import it."""

import argparse
import io
import locale
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

import hydraulics
from hydraulics import InputError, NoSolutionError
from hydraulics.network.labels import CODES, SYSTEMS
from hydraulics.solver import METHODS
from hydraulics.text import Language, Text, printable, say, tr

BAD_INPUT, NO_SOLUTION = 2, 3


def _system_language() -> Language:
    variables = (os.environ.get(name) for name in ("PINGCHA_LANG", "LC_ALL", "LANG"))
    name = next(filter(None, variables), None) or locale.getlocale()[0] or ""
    return "zh" if name.lower().startswith(("zh", "chinese")) else "en"


def _parser(language: Language) -> argparse.ArgumentParser:
    def words(text: Text) -> str:
        return str(say(text, language))

    parser = argparse.ArgumentParser("pingcha", description=words(tr("Pipe network design.")))
    parser.add_argument("--version", action="version", version=hydraulics.__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, handler: str, summary: Text) -> Callable[..., None]:
        sub = commands.add_parser(name, help=words(summary), description=words(summary))
        sub.set_defaults(handler=handler)
        sub.add_argument("--lang", choices=("zh", "en"), default=language)

        def option(flag: str, about: Text, **how: object) -> None:
            sub.add_argument(flag, help=words(about), **how)  # type: ignore[arg-type]

        return option

    def reading(option: Callable[..., None]) -> None:
        option(
            "--layer",
            tr("a DXF layer with pipes; may be repeated"),
            action="append",
            dest="layers",
            metavar="NAME",
        )
        option("--unit", tr("a drawing's unit, such as mm or m"))
        option(
            "--tolerance-mm", tr("join a drawing's ends within this; by default 10"), metavar="N"
        )
        option(
            "--no-size-labels",
            tr("ignore the sizes written in a drawing"),
            action="store_false",
            dest="size_labels",
        )
        option("--sheet", tr("the sheet with the segment table"), metavar="NAME")
        option("--header-row", tr("the row of the headings"), metavar="N")
        option(
            "--column",
            tr("what a column holds, as C=length_m:mm; may be repeated"),
            action="append",
            dest="columns",
            metavar="C=ROLE",
        )
        option("--encoding", tr("a text's encoding, such as gb18030"))
        option("--decimal", tr("the decimal mark"), choices=("point", "comma"))
        option("--catalog", tr("for the pipes that name no material"), metavar="ID")
        option("--system", tr("of a sheet or a drawing"), choices=SYSTEMS)
        option("--code", tr("of a sheet or a drawing"), choices=CODES)
        option("--building-type", tr("of a sheet or a drawing"), metavar="ID")
        option(
            "--own-catalog",
            tr("a firm's catalog, as JSON; may be repeated"),
            action="append",
            type=Path,
            metavar="FILE",
        )

    any_file = tr("a network: .json, .inp, .xlsx, .xls, .csv, .tsv, .txt or .dxf")
    as_json, one_case = tr("print JSON"), tr("this case, instead of the governing one")

    option = command("serve", "server:serve", tr("Serve the web application on this computer."))
    option("--port", tr("the port, by default 8000"), type=int, default=8000)
    option = command("web", "server:web", tr("Serve a team, on PostgreSQL and Redis."))
    option("--bind", tr("by default 127.0.0.1:8000"), default="127.0.0.1:8000", metavar="HOST:PORT")
    option("--processes", tr("how many web processes"), type=int, metavar="N")
    option = command("worker", "server:worker", tr("Run a Celery worker."))
    option("--concurrency", tr("how many calculations at once"), type=int)
    of_firm = tr("the firm, made if it is new; by default the first")
    for name, summary in (
        ("link", tr("Print a single-use sign-in link, with which a user can set a password.")),
        ("token", tr("Print a new API token for a user.")),
    ):
        option = command(name, f"accounts:{name}", summary)
        option("user", tr("the user's name"))
        option("--create", tr("create the user if there is none"), action="store_true")
        option("--firm", of_firm, metavar="NAME")
        option("--admin", tr("make the user their firm's administrator"), action="store_true")
    option("--days", tr("let it expire after this many days"), type=int, metavar="N")
    option("--project", tr("limit it to this project"), type=int, metavar="ID")
    option("--read-only", tr("limit it to reading"), action="store_true")
    option = command(
        "invite", "accounts:invite", tr("Print a link by which one person joins a firm.")
    )
    option("--firm", of_firm, metavar="NAME")
    option = command("backup", "backups:backup", tr("Save all that is stored in one file."))
    option("file", tr("the file to write"), type=Path)
    option = command(
        "restore", "backups:restore", tr("Bring in a backup, or an embedded server's database.")
    )
    option("file", tr("the file to read"), type=Path)
    option("--into", tr("on a server in use, add it to this user's firm"), metavar="USER")
    option("--add", tr("on a server in use, add it as a firm of its own"), action="store_true")
    option(
        "--user", tr("rename one of its users; may be repeated"), action="append", metavar="OLD=NEW"
    )
    option = command("api", "remote:api", tr("Call the server at PINGCHA_URL with PINGCHA_TOKEN."))
    option(
        "verb",
        tr("the HTTP method"),
        type=str.upper,
        choices=("GET", "POST", "PUT", "PATCH", "DELETE"),
    )
    option("path", tr("a route, such as networks/1/revisions/"))
    option("body", tr("JSON, or @FILE"), nargs="?")
    option("--if-match", tr("the revision that a PUT replaces"), metavar="N")
    option("--out", tr("the file to write"), type=Path, metavar="FILE")

    option = command("calc", "files:calc", tr("Calculate a file and print its loss table."))
    option("file", any_file, type=Path)
    option("--method", tr("by default auto"), choices=METHODS, default="auto")
    option("--case", one_case, metavar="ID")
    option("--working", tr("also print the Hardy-Cross working"), action="store_true")
    option("--explain", tr("print this link's or node's formulas with the numbers"), metavar="ID")
    option("--grade-line", tr("print the heads on the way to this node"), metavar="ID")
    option("--from", tr("start the grade line at this node"), metavar="ID", dest="start")
    option("--pump", tr("print this pump's curve and its system's"), metavar="ID")
    option("--against", tr("print what differs from this file's result"), type=Path, metavar="FILE")
    option(
        "--report",
        tr("also write .docx, .pdf, .xlsx, .csv or .dxf; may be repeated"),
        action="append",
        type=Path,
        metavar="OUT",
    )
    option("--table", tr("only this table in .xlsx or .csv, such as materials"), metavar="ID")
    option("--json", as_json, action="store_true")
    reading(option)
    option = command("preview", "files:preview", tr("Show what is read from a sheet or a drawing."))
    option("file", any_file, type=Path)
    option("--json", as_json, action="store_true")
    reading(option)
    option = command("template", "files:template", tr("Write an empty workbook to fill in."))
    option("target", tr("the file to write"), type=Path, metavar="OUT")
    option("--system", tr("by default distribution"), choices=SYSTEMS, default="distribution")
    option = command("check", "check:check", tr("Look a file over for slips, without calculating."))
    option("file", tr("the file to read"), type=Path)
    option("--json", as_json, action="store_true")
    reading(option)
    option = command("convert", "files:convert", tr("Convert a file, by the extensions."))
    reading(option)
    option("source", any_file, type=Path, metavar="IN")
    option("target", tr("the file to write"), type=Path, metavar="OUT")
    option("--case", one_case, metavar="ID")
    option = command("edit", "edits:edit", tr("List the ready-made edits, or make one to a file."))
    reading(option)
    option("name", tr("the edit"), nargs="?", metavar="NAME")
    option("source", tr("the file to read"), type=Path, nargs="?", metavar="IN")
    option("target", tr("the file to write"), type=Path, nargs="?", metavar="OUT")
    option("values", tr("its parameters"), nargs="*", metavar="key=value")
    option = command("compare", "compare:compare", tr("Compare INP files' heads with EPANET's."))
    option("folder", tr("a folder of INP files, or one file"), type=Path)

    option = command("tool", "tools:tool", tr("List the calculators, or run one."))
    option("--report", tr("also write .docx, .pdf, .xlsx or .csv"), type=Path, metavar="OUT")
    option("name", tr("the calculator"), nargs="?", metavar="NAME")
    option("values", tr("its parameters"), nargs="*", metavar="key=value")
    option("--json", as_json, action="store_true")
    command("reference", "tools:reference", tr("List the standards' formulas and tables."))
    option = command("catalog", "catalogs:catalog", tr("List the pipe catalogs, or one's sizes."))
    option("catalog", tr("a catalog's id"), nargs="?")
    option("--json", as_json, action="store_true")
    option = command("fixtures", "catalogs:fixtures", tr("List a code's fixtures."))
    option("--code", tr("by default GB 50015-2019"), choices=CODES, default=next(iter(CODES)))
    option("--drains", tr("their discharges instead"), action="store_true")
    option("--json", as_json, action="store_true")
    option = command("loss-table", "catalogs:losses", tr("Print a catalog's loss table."))
    option("catalog", tr("a catalog's id"))
    option("--temperature", tr("in °C, by default 10"), type=float, default=10.0)
    option("--flow", tr("look up this one flow, in L/s"), type=float)
    option("--all-bores", tr("every bore of each nominal size"), action="store_true")
    option("--as-printed", tr("steel-plastic as CECS 125's printed tables"), action="store_true")
    option("--json", as_json, action="store_true")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser(_system_language())
    arguments, rest = parser.parse_known_args(argv)
    if hasattr(arguments, "values") and not any(word.startswith("-") for word in rest):
        arguments.values += rest  # argparse stops taking them at the first option
    elif rest:
        parser.parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = "utf-8" if getattr(arguments, "json", False) else None
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    module, name = arguments.handler.split(":")
    try:
        status: int | None = getattr(import_module(f"config.commands.{module}"), name)(arguments)
        sys.stdout.flush()
    except (InputError, NoSolutionError) as error:
        for problem in error.problems:
            print(printable(problem.message, arguments.lang), file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else NO_SOLUTION
    except BrokenPipeError:  # as under `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status or 0
