"""`lpverify completion`: a script that makes a shell complete the commands and their options."""

import argparse
from pathlib import Path

from lpverify.cli.commands import COMMANDS, build_parser
from lpverify.cli.output import print_json
from lpverify.errors import EXIT_OK


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "shell", choices=["bash", "zsh", "fish", "tcsh"], help="load the output in this shell"
    )


def run(args: argparse.Namespace) -> int:
    import shtab

    parser = build_parser(COMMANDS, in_full=True)
    [commands] = (action for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    for command in commands.choices.values():
        for action in command._actions:
            if action.type is Path:
                action.complete = shtab.DIRECTORY if action.metavar == "DIR" else shtab.FILE
    script = shtab.complete(parser, args.shell)
    if args.json:
        print_json({"shell": args.shell, "script": script})
    else:
        print(script)
    return EXIT_OK
