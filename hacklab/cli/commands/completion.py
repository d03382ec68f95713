"""`hacklab completion`."""

import argparse

from hacklab.cli.parser import Commands, command


def add(commands: Commands) -> None:
    parser = command(
        commands,
        "completion",
        run,
        "print the script that lets a shell complete commands",
        'eval "$(hacklab completion bash)"',
        "hacklab completion fish | source",
        more="Put the example in your shell's start-up file.",
    )
    parser.add_argument("shell", choices=("bash", "zsh", "fish"))


def run(arguments: argparse.Namespace) -> None:
    from argcomplete.shell_integration import shellcode

    print(shellcode(["hacklab"], shell=arguments.shell))
