"""Usage: names.py OLD NEW COMMAND. Fails if the checkout NEW, or its COMMAND, lacks a name that OLD's manual shows."""

import ast
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

FOR_DEVELOPERS = ("architecture.md", "contributing.md")
JAVA_PAGES = ("docs/java-api.md", "docs/spark.md", "examples/embedding/README.md")

# The manual says that each option has a setter, in Java and in Spark, so it shows all that these types have.
SHOWN_WHOLE = ("Shica", "SharedIca", "SharedIcaModel")


def pages(root: Path) -> list[Path]:
    found = [root / "README.md", *root.glob("docs/*.md"), *root.glob("examples/**/*.md")]
    return [page for page in found if page.name not in FOR_DEVELOPERS]


def code(root: Path, language: str, suffix: str, own_pages: Iterable[str]) -> str:
    """Return the manual's code in a language: its blocks and examples, and what its own pages put in backticks."""
    parts = [file.read_text() for file in root.glob(f"examples/**/*.{suffix}")]
    for page in pages(root):
        parts += re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S)
    for name in own_pages:
        parts += re.findall(r"`[^`]+`", re.sub(r"```.*?```", "", (root / name).read_text(), flags=re.S))
    return "\n".join(parts)


def words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def java_files(root: Path) -> list[Path]:
    files = root.glob("src/*/main/java/org/**/*.java")
    return [file for file in files if not {"internal", "cli"} & set(file.relative_to(root).parts)]


def java(root: Path) -> set[tuple[str, ...]]:
    """Return each public declaration's type, name and signature."""
    listing = output(
        "java", "-XX:TieredStopAtLevel=1", Path(__file__).with_name("Declarations.java"), *java_files(root)
    )
    return {tuple(line.split("\t")) for line in listing.splitlines()}


def shown_java(root: Path) -> set[tuple[str, ...]]:
    """Return the members that the manual names, of the types that it names or that those members lead to."""
    named = words(code(root, "java", "java", JAVA_PAGES))
    for file in [file for file in java_files(root) if file.stem in named]:
        example = " ".join(re.findall(r"<pre>(.*?)</pre>", file.read_text(), re.S))
        named |= set(re.findall(r"(?<=\.)\w+|\b[A-Z]\w*", example))
    declared, shown, types = java(root), set(), set(named)
    while more := {
        (owner, name, signature)
        for owner, name, signature in declared - shown
        if (simple := owner.rpartition(".")[2]) in types and (name in named or name == simple or simple in SHOWN_WHOLE)
    }:
        shown |= more
        types |= words(" ".join(signature for _, _, signature in more))
    return shown


def python(root: Path) -> Iterator[tuple[str, ...]]:
    """Yield each exported name, then its members, then their parameters: a positional one with its place."""
    package = root / "src/python/pyshica"
    exported = words((package / "__init__.py").read_text().partition("__all__")[2])
    for file in package.glob("*.py"):
        for top in ast.parse(file.read_text()).body:
            if isinstance(top, ast.ClassDef | ast.FunctionDef) and top.name in exported:
                yield (top.name,)
                for node in ast.walk(top):
                    if isinstance(node, ast.FunctionDef):
                        yield top.name, node.name
                        yield from ((top.name, node.name, f"{k}: {one.arg}") for k, one in enumerate(node.args.args))
                        yield from ((top.name, node.name, one.arg) for one in node.args.kwonlyargs)
                    elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                        yield top.name, node.attr
                    elif isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name) and node in top.body:
                        yield top.name, node.target.id


def shown_python(root: Path) -> set[tuple[str, ...]]:
    text = code(root, "python", "py", ["docs/python.md"])
    named = words(text) | {"__init__"}
    members = set(re.findall(r"(?<!pyshica)(?:\.|`|import |, )(\w+)", text)) | {"__init__"}
    keywords = set(re.findall(r"(\w+)=", text)) | set(re.findall(r"`(\w+)`", text))
    return {
        (top, *rest)
        for top, *rest in python(root)
        if (top in named or top[0].isupper())
        and (not rest or rest[0] in members)
        and (len(rest) < 2 or ":" in rest[1] or rest[1] in keywords)
    }


def flags(command: str) -> set[tuple[str, ...]]:
    """Return each command, each flag, and each command with each of its flags."""
    found: set[tuple[str, ...]] = set()
    for name in re.findall(r"^  ([a-z][a-z-]*) ", output(command, "--help").partition("Commands:")[2], re.M):
        own = re.findall(r"^  (?:-., |    )(--[a-z-]+)", output(command, name, "--help"), re.M)
        found |= {(name,), *((flag,) for flag in own), *((name, flag) for flag in own)}
    return found


def shown_flags(root: Path) -> set[tuple[str, ...]]:
    """Other programs' words are told from ours by whether the sources have them as strings."""
    sources = "".join(file.read_text() for file in root.glob("src/*/main/java/**/*.java"))
    commands = set(re.findall(r'commands\.put\("([a-z-]+)"', sources)) - {"worker"}
    ours = set(re.findall(r'(?:names = [^;)]*?"--|THREADS = "--|Option\.(?:<\w+>)?\w+\(\s*")([a-z-]+)"', sources))
    text = "\n".join(page.read_text() for page in pages(root)).replace("\\\n", " ")
    found: set[tuple[str, ...]] = {(f"--{flag}",) for flag in re.findall(r"--([a-z][a-z-]*)", text) if flag in ours}
    for name, rest in re.findall(r"(?:shica |`)([a-z-]+)\b((?:(?!shica )[^`\n])*)", text):
        if name in commands:
            found |= {(name,), *((name, flag) for flag in re.findall(r"--[a-z-]+", rest) if flag[2:] in ours)}
    return found


def main(old: Path, new: Path, command: str) -> int:
    removed = re.findall(r"^- Removed `([^`]+)`", (new / "CHANGELOG.md").read_text(), re.M)
    failed = False
    for kind, shown, present in (
        ("Java", shown_java(old), java(new)),
        ("Python", shown_python(old), set(python(new))),
        ("the command line", shown_flags(old), flags(command)),
    ):
        gone = sorted({" ".join(name).strip() for name in shown - present} - set(removed))
        print(f"{kind}: the manual shows {len(shown)} names, and {len(gone)} are gone.", *gone, sep="\n  ")
        failed |= bool(gone) or not shown
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3]))
