# Copy this file, keep the half that you need, and give it with --configfile.
# Relative paths start from the folder that Snakemake works in.

# To encode
file: backup.tar
pools: 8
encode: # flags of `oligoburst encode`: preset, code, length, burst, parity, gc, avoid, pack, certify
  pack: true # compress, and store the file's name
  length: 300
  parity: 0.15
order: twist # also write order sheets: fasta, twist, idt or agilent

# To decode
reads: [run1/fastq_pass, run2/R1.fastq.gz, run2/R2.fastq.gz]
# Past 128 pools, each tube has its own reads:
# reads:
#   tube1: run1/barcode01
#   tube2: run1/barcode02
name: backup.tar # the result is restored/backup.tar
ignore: [] # primer pairs of other archives in the run, such as [p100, tube2/p7]

# For each job
threads: 4
decode_mem_mb: 4000 # twice as much on the second attempt
# temp_dir: /scratch
