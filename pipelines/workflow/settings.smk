# Checks the config, and fills in its defaults as SETTINGS.
import json
import os
import re
import sys

MOST_POOLS = 65535
ORDER_FORMATS = ["fasta", "twist", "idt", "agilent"]
ENCODE_FLAGS = ["preset", "code", "length", "burst", "parity", "gc", "avoid"]
ENCODE_SWITCHES = ["pack", "certify"]


def refuse(message):
    # Snakemake would print an exception, even SystemExit, with a traceback.
    print(f"oligoburst workflow: {message}", file=sys.stderr, flush=True)
    os._exit(2)


def is_text(value):
    return isinstance(value, str) and value != ""


def is_count(value):
    return type(value) is int and value >= 1


def is_list(value):
    return isinstance(value, list) and all(map(is_text, value))


def is_paths(value):
    return is_text(value) or (is_list(value) and value != [])


def is_tubes(value):
    return isinstance(value, dict) and value != {} and all(
        re.fullmatch(r"\w[\w.-]*", str(tube)) and is_paths(paths) for tube, paths in value.items()
    )


def is_flags(value):
    return isinstance(value, dict) and all(
        (flag in ENCODE_FLAGS and (type(setting) in (str, int, float) or is_list(setting)))
        or (flag in ENCODE_SWITCHES and type(setting) is bool)
        for flag, setting in value.items()
    )


# key: (default, test, what the test asks for)
KEYS = {
    "file": (None, lambda path: is_text(path) and not os.path.isdir(path), "the path of a file"),
    "pools": (None, lambda n: is_count(n) and n <= MOST_POOLS, f"a whole number from 1 to {MOST_POOLS}"),
    "encode": ({}, is_flags, f"a mapping with values for some of {', '.join(ENCODE_FLAGS)}, or true for {', '.join(ENCODE_SWITCHES)}"),
    "order": (None, lambda name: name in ORDER_FORMATS, f"one of {', '.join(ORDER_FORMATS)}"),
    "reads": (
        None,
        lambda reads: is_paths(reads) or is_tubes(reads),
        "a path, a list of paths, or a mapping to those from one-word names of tubes",
    ),
    "name": ("file", lambda name: is_text(name) and not re.search(r"[/{}]|^\.\.?$", name), "a file name without / { or }"),
    "ignore": (
        [],
        lambda pairs: is_list(pairs) and all(re.fullmatch(r"([^/]+/)?p[1-9]\d*", pair) for pair in pairs),
        "a list of primer pairs, such as [p7, tube2/p9]",
    ),
    "threads": (4, is_count, "a whole number of at least 1"),
    "decode_mem_mb": (4000, is_count, "a whole number of megabytes"),
    "temp_dir": (None, is_text, "the path of a folder"),
}


def read_settings(config):
    settings = {key: default for key, (default, _, _) in KEYS.items()}
    for key, value in config.items():
        if key not in KEYS:
            refuse(f'the config has an unknown key "{key}"; the keys are {", ".join(KEYS)}')
        _, is_valid, wanted = KEYS[key]
        if value is None:
            continue
        if not is_valid(value):
            refuse(f'"{key}" in the config must be {wanted}, not {json.dumps(value, default=str)}')
        settings[key] = value
    if bool(settings["file"]) != bool(settings["pools"]):
        refuse('the config needs "file" and "pools" together')
    if not settings["file"] and not settings["reads"]:
        refuse('the config needs "file" and "pools" to encode, or "reads" to decode; give --configfile')
    return settings


def as_input(path):
    if re.search(r"[{}]", path):
        refuse(f"Snakemake takes the braces in {path} for a wildcard; rename it, or link to it")
    return path


def as_list(value):
    return value if isinstance(value, list) else [value]


def tubes_of(reads):
    tubes = reads if isinstance(reads, dict) else {"tube1": reads} if reads else {}
    return {str(tube): [os.path.abspath(path) for path in as_list(paths)] for tube, paths in tubes.items()}


SETTINGS = read_settings(config)
TUBES = tubes_of(SETTINGS["reads"])
