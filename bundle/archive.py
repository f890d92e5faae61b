"""Writes a .tar.xz from parts that are compressed apart, so that only those that changed are compressed again."""

import hashlib
import io
import lzma
import os
import subprocess
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Link:
    target: str


@dataclass(frozen=True)
class Stripped:
    """A program or a library of our own, less its symbol table."""

    path: Path


# By name in the archive. Text stands for a file that holds it.
Part = dict[str, Path | Stripped | Link | str]


def tree(name: str, folder: Path, pattern: str = "*") -> Part:
    files = (Path(parent, file) for parent, _, names in os.walk(folder, followlinks=True) for file in names)
    return {
        f"{name}/{file.relative_to(folder)}": file
        for file in files
        if file.match(pattern) and file.is_file() and "__pycache__" not in file.parts
    }


def under(folder: str, part: Part) -> Part:
    return {f"{folder}/{name}": source for name, source in part.items()}


def file_of(source: Path | Stripped | Link | str) -> Path | None:
    return source.path if isinstance(source, Stripped) else source if isinstance(source, Path) else None


def fingerprint(part: Part, level: int) -> str:
    digest = hashlib.sha256(bytes([level]))
    for name, source in sorted(part.items()):
        status = file.stat() if (file := file_of(source)) else None
        digest.update(repr((name, source, status and (status.st_size, status.st_mtime_ns, status.st_mode))).encode())
    return digest.hexdigest()


def content(source: Path | Stripped | str) -> bytes:
    if isinstance(source, Stripped):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["strip", "-o", f"{folder}/stripped", source.path], check=True)
            return Path(folder, "stripped").read_bytes()
    return source.encode() if isinstance(source, str) else source.read_bytes()


def compress(part: Part, level: int, path: Path) -> None:
    """The members, without the blocks that end a tar file."""
    stream = io.BytesIO()
    for name, source in sorted(part.items()):
        member, data = tarfile.TarInfo(name), b""
        if isinstance(source, Link):
            member.type, member.linkname = tarfile.SYMTYPE, source.target
        else:
            data = content(source)
        if file := file_of(source):
            member.mode = 0o755 if os.access(file, os.X_OK) else 0o644
        # tar warns of a time of zero.
        member.size, member.mtime = len(data), int((file or Path(__file__)).stat().st_mtime)
        stream.write(member.tobuf() + data + bytes(-len(data) % tarfile.BLOCKSIZE))
    partial = path.with_suffix(".partial")
    partial.write_bytes(lzma.compress(stream.getvalue(), preset=level))
    partial.replace(path)


def write(path: Path, parts: list[Part], level: int, cache: Path) -> list[int]:
    """The archive holds one folder, named as it is. Returns the compressed size of each part."""
    cache.mkdir(parents=True, exist_ok=True)
    parts = [under(path.name.removesuffix(".tar.xz"), part) for part in parts]
    pieces = [cache / fingerprint(part, level) for part in parts]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        missing = {piece: part for piece, part in zip(pieces, parts) if not piece.exists()}
        list(pool.map(lambda piece: compress(missing[piece], level, piece), missing))
    for stale in set(cache.iterdir()) - set(pieces):
        stale.unlink()
    # xz takes streams one after another as one.
    path.write_bytes(b"".join(piece.read_bytes() for piece in pieces) + lzma.compress(bytes(tarfile.RECORDSIZE)))
    return [piece.stat().st_size for piece in pieces]
