# reads → a demux job for each file or pair of mates → a decode job for each primer pair → the file
import functools
import hashlib
import json

RESTORED = f"restored/{SETTINGS['name']}"
TEMP_DIR = {"tmpdir": os.path.abspath(SETTINGS["temp_dir"])} if SETTINGS["temp_dir"] else {}


wildcard_constraints:
    batch=r"[^/]+",
    pair=r"p\d+",


localrules:
    list_reads,
    find_pools,


def tube_files(wildcards):
    """Every file, not just the folder, so that reads which arrive later are noticed."""
    files = []
    for path in TUBES[wildcards.tube]:
        if not os.path.exists(path):
            refuse(f'"reads" in the config names {path}, and there is no such file or folder')
        files += files_under(path, set())
    return files


def files_under(path, seen):
    if os.path.isfile(path):
        return [as_input(path)]
    if not os.path.isdir(path) or not os.access(path, os.R_OK) or os.path.realpath(path) in seen:
        return []
    seen.add(os.path.realpath(path))
    if os.path.samefile(path, "."):
        refuse(f'"reads" in the config includes {path}, where the workflow writes; run it in another folder')
    names = sorted(name for name in os.listdir(path) if not name.startswith("."))
    return [file for name in names for file in files_under(os.path.join(path, name), seen)]


def cached_until_changed(parse):
    """Each of thousands of jobs asks for the same list."""
    cached = functools.lru_cache(lambda path, _modified: parse(path))
    return lambda path: cached(str(path), os.stat(path).st_mtime_ns)


@cached_until_changed
def read_batches(path):
    """Batch → its files. A batch is named after them, so that it keeps its name when others are added."""

    def name_of(files):
        stem = re.sub(r"[^A-Za-z0-9]+", "_", os.path.basename(files[0]))[:32]
        return f"{stem}-{hashlib.sha256(json.dumps(files).encode()).hexdigest()[:12]}"

    with open(path, encoding="utf-8") as file:
        return {name_of(files): files for files in json.load(file)}


@cached_until_changed
def read_pairs(path):
    """Primer pair → the folders of the batches that have reads of it."""
    pairs = {}
    with open(path, encoding="utf-8") as file:
        for line in file:
            folder, name = os.path.split(line)
            pairs.setdefault(name.split(".")[0], []).append(folder)
    return pairs


def batches_of(tube):
    return read_batches(checkpoints.list_reads.get(tube=tube).output[0])


def pairs_of(tube):
    return read_pairs(checkpoints.find_pools.get(tube=tube).output[0])


def all_reports(_):
    reports = [
        f"parts/{tube}/{pair}.json"
        for tube in TUBES
        for pair in sorted(pairs_of(tube))
        if not {pair, f"{tube}/{pair}"} & set(SETTINGS["ignore"])
    ]
    return reports or refuse('the pools are all left out by "ignore" in the config')


checkpoint list_reads:
    input:
        tube_files,
    output:
        "work/{tube}/reads.json",
    log:
        "logs/list_reads/{tube}.log",
    params:
        paths=lambda wildcards: TUBES[wildcards.tube],
    shell:
        logged(node("workflow/group-reads.js") + " {params.paths:q} > {output:q}.part && mv {output:q}.part {output:q}")


rule demux:
    input:
        lambda wildcards: batches_of(wildcards.tube)[wildcards.batch],
    output:
        directory("work/{tube}/demux/{batch}"),
    log:
        "logs/demux/{tube}/{batch}.log",
    resources:
        mem_mb=1000,
    shell:
        logged(OLIGOBURST + " demux {input:q} --gzip -o {output:q}")


checkpoint find_pools:
    input:
        lambda wildcards: [f"work/{wildcards.tube}/demux/{batch}" for batch in batches_of(wildcards.tube)],
    output:
        "work/{tube}/pools.txt",
    log:
        "logs/find_pools/{tube}.log",
    shell:
        logged(
            "find {input:q} -maxdepth 1 -name 'p*.fastq.gz' | sort > {output:q}.part;"
            " if test -s {output:q}.part; then mv {output:q}.part {output:q};"
            " else echo 'oligoburst workflow: no read of {wildcards.tube} has built-in primers' >&2; exit 1; fi"
        )


# Too few reads (exit 1) do not fail the job: they may be strays, and only `join` can tell from the reports.
# So the part is not always there, and the report, which is moved into place last, stands for both.
rule decode_pool:
    input:
        lambda wildcards: pairs_of(wildcards.tube)[wildcards.pair],
    output:
        "parts/{tube}/{pair}.json",
    log:
        "logs/decode/{tube}/{pair}.log",
    params:
        reads=lambda wildcards, input: [f"{folder}/{wildcards.pair}.fastq.gz" for folder in input],
        part="parts/{tube}/{pair}",
        report="parts/{tube}/.{pair}.json",
    threads: SETTINGS["threads"]
    resources:
        mem_mb=lambda _, attempt: attempt * SETTINGS["decode_mem_mb"],
        **TEMP_DIR,
    shell:
        logged(
            "rm -f {params.part:q} {params.report:q} && mkdir -p {resources.tmpdir:q} && ("
            + OLIGOBURST + " decode {params.reads:q} --primers {wildcards.pair} --threads {threads}"
            " --temp-dir {resources.tmpdir:q} -o {params.part:q} --report {params.report:q} || test $? = 1"
            ") && mv {params.report:q} {output:q}"
        )


rule join:
    input:
        # Asking for these first lets all tubes be sorted at once.
        found=[f"work/{tube}/pools.txt" for tube in TUBES],
        reports=all_reports,
    output:
        RESTORED,
    log:
        "logs/join.log",
    resources:
        mem_mb=1000,
    shell:
        logged(OLIGOBURST + " join {input.reports:q} -o {output:q}") + "; cat {log:q} >&2"
