# file → its hash → the oligos of each pool → order sheets

# There are so many built-in primer pairs. Each further tube uses them again.
POOLS_IN_A_TUBE = 128
POOL_COUNT = SETTINGS["pools"] or 0
ORDER_ENDING = "fasta" if SETTINGS["order"] == "fasta" else f"{SETTINGS['order']}.csv"

POOL_NAMES = [f"tube{index // POOLS_IN_A_TUBE + 1}/{index + 1}-of-{POOL_COUNT}" for index in range(POOL_COUNT)]
POOL_FILES = [f"pools/{name}.oligos" for name in POOL_NAMES]
if SETTINGS["order"]:
    POOL_FILES += [f"orders/{name}.{ORDER_ENDING}" for name in POOL_NAMES]


wildcard_constraints:
    tube=r"[^/]+",
    number=r"\d+",
    total=r"\d+",


def stored_file(_):
    if not os.path.isfile(SETTINGS["file"]):
        refuse(f'"file" in the config is {SETTINGS["file"]}, and there is no such file')
    return as_input(os.path.abspath(SETTINGS["file"]))


def encode_flags(wildcards):
    flags = {**SETTINGS["encode"], "primers": f"p{(int(wildcards.number) - 1) % POOLS_IN_A_TUBE + 1}"}
    return [
        f"--{flag}" if value is True else f"--{flag}={','.join(map(str, as_list(value)))}"
        for flag, value in flags.items()
        if value is not False
    ]


rule hash_file:
    input:
        stored_file,
    output:
        "work/file.sha256",
    log:
        "logs/hash_file.log",
    resources:
        mem_mb=500,
    shell:
        logged(node("workflow/sha256.js") + " < {input:q} > {output:q}.part && mv {output:q}.part {output:q}")


rule encode_pool:
    input:
        file=stored_file,
        sha256="work/file.sha256",
    output:
        "pools/{tube}/{number}-of-{total}.oligos",
    log:
        "logs/encode/{tube}/{number}-of-{total}.log",
    params:
        flags=encode_flags,
    threads: SETTINGS["threads"]
    resources:
        mem_mb=1000,
    shell:
        logged(
            OLIGOBURST + " encode {input.file:q} --pool {wildcards.number}/{wildcards.total}"
            ' --sha256 "$(cat {input.sha256:q})" {params.flags:q} --threads {threads} -o {output:q}'
        )


rule order_sheet:
    input:
        "pools/{tube}/{number}-of-{total}.oligos",
    output:
        "orders/{tube}/{number}-of-{total}." + ORDER_ENDING,
    log:
        "logs/order/{tube}/{number}-of-{total}.log",
    params:
        format=SETTINGS["order"],
    resources:
        mem_mb=500,
    shell:
        logged(OLIGOBURST + " export {input:q} --to {params.format} --name pool{wildcards.number} -o {output:q}")
