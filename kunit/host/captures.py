#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Check the core's codec against tshark, on frames from real switches.

CAPTURES names the folder of pcap files; the default is ../shared/captures.
"""
import os
import struct
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Iterator, Union
from xml.etree.ElementTree import Element, fromstring

TOP = Path(__file__).resolve().parents[2]
DECODER = "checked/decode"

Fields = dict[str, list[Union[str, float]]]

# These only frame a BPDU, or repeat bits of the flags, or belong to SPB.
NOT_COMPARED = ("stp.protocol", "stp.version_1_length", "stp.flags.",
                "stp.pvst.tlv", "mstp.version_3_length",
                "mstp.version_4_length")


def parse(name: str, text: str) -> Union[str, float]:
    if name.endswith((".hw", "_digest", "_name")) or name == "encoded":
        return text.replace(":", "")
    return int(text, 16) if text.startswith("0x") else float(text)


def spanning_tree_fields(parent: Element) -> Iterator[Element]:
    for field in parent:
        if field.get("show") == "SPT Extension":
            continue
        name = field.get("name", "")
        if (name.startswith(("stp.", "mstp."))
                and not name.startswith(NOT_COMPARED)):
            yield field
        yield from spanning_tree_fields(field)


def dissect(path: Path) -> Iterator[Fields]:
    pdml = subprocess.run(["tshark", "-n", "-r", path, "-T", "pdml"],
                          check=True, capture_output=True).stdout
    for packet in fromstring(pdml):
        fields: Fields = defaultdict(list)
        for field in spanning_tree_fields(packet):
            name, text = field.attrib["name"], field.attrib["show"]
            if name == "mstp.config_name":
                text = text.encode().hex()
            fields[name].append(parse(name, text))
        yield fields


def untagged_frames(path: Path) -> Iterator[bytes]:
    data = path.read_bytes()
    order = ">" if data[0] == 0xa1 else "<"
    at = 24
    while at < len(data):
        size, = struct.unpack_from(order + "I", data, at + 8)
        frame = data[at + 16:at + 16 + size]
        at += 16 + size
        yield frame[:12] + frame[16:] if frame[12:14] == b"\x81\x00" else frame


def decode(frames: list[bytes]) -> Iterator[Fields]:
    output = subprocess.check_output(
        [TOP / "build/host" / DECODER], text=True,
        input="".join(f.hex() + "\n" for f in frames))
    for line in output.splitlines():
        fields: Fields = defaultdict(list)
        for name, text in (word.split("=") for word in line.split()):
            fields[name].append(parse(name, text))
        yield fields


def as_we_send_it(frame: bytes) -> bytes:
    """The same frame, less what a sender is free to choose."""
    ours = bytearray(frame[:14 + int.from_bytes(frame[12:14], "big")])
    ours[6:12] = bytes(6)
    pvst = ours[14] == 0xaa
    if pvst and ours[25] == 0x00:
        ours[57] = 0  # the pad after a config BPDU
    elif pvst and ours[25] == 0x80:
        ours[12:] = b"\x00\x0c" + ours[14:26]  # the short form of TCN
    elif not pvst and ours[19] > 3:
        size = 3 + 38 + int.from_bytes(ours[53:55], "big")  # less SPB's part
        ours[12:] = size.to_bytes(2, "big") + ours[14:14 + size]
        ours[19] = 3
    return bytes(ours.ljust(60, b"\0"))


def faults(path: Path, frames: list[bytes]) -> Iterator[str]:
    if not frames:
        yield "no frames"
    rows = zip(frames, dissect(path), decode(frames), strict=True)
    for number, (frame, theirs, ours) in enumerate(rows, 1):
        encoded = ours.pop("encoded", None)
        if encoded != [as_we_send_it(frame).hex()]:
            yield f"frame {number}: {frame.hex()} comes back as {encoded}"
        for name in sorted(theirs.keys() | ours.keys()):
            if ours[name] != theirs[name]:
                yield (f"frame {number}: {name} is {ours[name]}; "
                       f"tshark has {theirs[name]}")


def main() -> int:
    folder = Path(os.environ.get("CAPTURES") or TOP / "../shared/captures")
    paths = sorted(folder.glob("*.pcap"))
    if not paths:
        print(f"skip host captures: none in {folder}; set CAPTURES")
        print("0 passed, 0 failed, 1 skipped")
        return 0
    subprocess.run([TOP / "scripts/install-deps", "tshark"], check=True)
    subprocess.run([TOP / "kunit/host/compile", DECODER], check=True)
    failed = 0
    for path in paths:
        frames = list(untagged_frames(path))
        found = list(faults(path, frames))
        print("FAIL" if found else "pass",
              f"host captures.{path.name}: {len(frames)} frames")
        for fault in found[:5]:
            print("#", fault)
        failed += bool(found)
    print(f"{len(paths) - failed} passed, {failed} failed")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
