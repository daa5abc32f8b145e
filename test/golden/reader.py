#!/usr/bin/env python3
"""Reads a file back from an oligoburst archive, format version 1 or 2. Several files come as a tar.

    python3 reader.py OLIGOS [FORWARD_PRIMER_LENGTH REVERSE_PRIMER_LENGTH] > FILE

OLIGOS is an oligo file or FASTA of one archive, every oligo in the forward direction. Oligos may be
missing or in any order. One with an error is not mended: it counts as missing.

This follows docs/format.md, with its headings and its letters. It shares no code with oligoburst, and
needs only Python 3.9 and its standard library; to decompress version 2, also the system's libbrotlidec.
"""

import ctypes.util
import io
import sys
import tarfile
import zlib
from collections import Counter, defaultdict, namedtuple
from functools import cache, reduce
from hashlib import sha256
from itertools import count, groupby
from math import isqrt, prod
from operator import xor


def require(condition, problem):
    if not condition:
        sys.exit(f"reader.py: {problem}")


def bits(x):
    return (x - 1).bit_length()


def number_in(data):
    return int.from_bytes(data, "big")


def pieces(items, size):
    return [items[start : start + size] for start in range(0, len(items), size)]


def mixed_radix(digits, radices):
    number = 0
    for digit, radix in zip(digits, radices):
        number = number * radix + digit % radix
    return number


# The constrained coder

State = namedtuple("State", "last run last_u since_00 since_11")
FRESH = State(0, 0, None, 0, 0)


class Coder:
    """Words under the run limit and, if W is given, regularity in every b-th base.

    The tables are indexed by how many bases are left, so words of all lengths share them.
    """

    def __init__(self, b=1, W=None):
        self.b, self.W = b, W
        # States go by number: 0 stands for a refused base, and 1 is the fresh state.
        states, numbers = [None, FRESH], {None: 0, FRESH: 1}
        self.moves = {False: [[0] * 4], True: [[0] * 4]}
        while len(self.moves[True]) < len(states):
            state = states[len(self.moves[True])]
            for in_row_1, moves in self.moves.items():
                targets = [self.step(state, base, in_row_1) for base in range(4)]
                for target in targets:
                    if target not in numbers:
                        numbers[target] = len(states)
                        states.append(target)
                moves.append([numbers[target] for target in targets])
        self.counts = [[0] + [1] * (len(states) - 1)]
        self.total_shifts = [0]

    def step(self, state, base, in_row_1):
        last, run, last_u, since_00, since_11 = state
        run = run + 1 if base == last else 1
        if self.W and in_row_1:
            u = base // 2
            since_00 = 1 if u == last_u == 0 else since_00 + 1
            since_11 = 1 if u == last_u == 1 else since_11 + 1
            last_u = u
        refused = run == 4 or self.W in (since_00, since_11)
        return None if refused else State(base, run, last_u, since_00, since_11)

    def moves_with(self, left):
        return self.moves[left % self.b == 0]

    def capacity(self, length):
        """The bits that a word holds. Extends the tables to its length."""
        for left in range(len(self.counts), length + 1):
            after = self.counts[-1]
            sums = [after[a] + after[c] + after[g] + after[t] for a, c, g, t in self.moves_with(left)]
            shift = max(0, sums[1].bit_length() - 18)
            self.counts.append([total >> shift for total in sums])
            self.total_shifts.append(self.total_shifts[-1] + shift)
        return self.counts[length][1].bit_length() - 1 + self.total_shifts[length]

    def choices(self, state, last, left):
        """Each base in its order, with the state after it and its weight."""
        for base in (last, last ^ 1, last ^ 2, last ^ 3):
            target = self.moves_with(left)[state][base]
            yield base, target, self.counts[left - 1][target] << self.total_shifts[left - 1]

    def write(self, number, length):
        first, number = divmod(number, 1 << self.capacity(length) - 2)
        word, state = [first], self.moves_with(length)[1][first]
        for left in range(length - 1, 0, -1):
            for base, state, weight in self.choices(state, word[-1], left):
                if number < weight:
                    break
                number -= weight
            word.append(base)
        return word

    def read(self, word):
        """The number that a word stands for, or None if it is not valid."""
        low_bits = self.capacity(len(word)) - 2
        number, state = 0, self.moves_with(len(word))[1][word[0]]
        for i in range(1, len(word)):
            for base, state, weight in self.choices(state, word[i - 1], len(word) - i):
                if base == word[i]:
                    break
                number += weight
        return word[0] << low_bits | number if state and not number >> low_bits else None


RUN_LIMIT = Coder()


# Whitening

G = 0x9E3779B97F4A7C15
WORD = 2**64
MULTIPLIERS = 0xBF58476D1CE4E5B9, 0x94D049BB133111EB


def mix(x):
    x %= WORD
    x = (x ^ x >> 30) * MULTIPLIERS[0] % WORD
    x = (x ^ x >> 27) * MULTIPLIERS[1] % WORD
    return x ^ x >> 31


def unmix(x):
    x = (x ^ x >> 31 ^ x >> 62) * pow(MULTIPLIERS[1], -1, WORD) % WORD
    x = (x ^ x >> 27 ^ x >> 54) * pow(MULTIPLIERS[0], -1, WORD) % WORD
    return x ^ x >> 30 ^ x >> 60


def unwhiten(number, P, S):
    """The packet in a body's bits."""
    whitened = (number >> S).to_bytes(P, "big")
    first, *others = (int.from_bytes(word, "little") for word in pieces(whitened, 8))
    salt = (number ^ first) % 2**S
    others = list(zip(count(8, 8), others))
    key = reduce(xor, (mix(word + i * G) for i, word in others), first)
    words = [unmix(key) ^ (salt + 1) * G % WORD] + [word ^ mix(key + i * G) for i, word in others]
    return b"".join(word.to_bytes(8, "little") for word in words)[:P]


# Strands


class Code:
    """What the two codes share. Each has a coder, a body_length, a least_salt and a tail."""

    def sizes(self):
        K = self.coder.capacity(self.body_length)
        P = 2 * ((K - self.least_salt) // 16)
        return K, P, K - 8 * P

    def packet(self, strand):
        """The packet in a strand, or None if the strand fails its checks."""
        _, P, S = self.sizes()
        body = strand[: self.body_length]
        number = self.coder.read(body)
        if P < 8 or number is None or body + self.tail(body) != strand:
            return None
        return unwhiten(number, P, S)


class DenseCode(Code):
    coder, least_salt = RUN_LIMIT, 5

    def __init__(self, n, b):
        self.n, self.b = n, b
        self.t = 20 + 2 * (n >= 160) + 2 * (b > 2)
        self.body_length = n - self.t

    def tail(self, body):
        keys = (mix((self.n * 2**32 + self.b * 2**16 + 4 * i + x) * G) for i, x in enumerate(body))
        check = reduce(xor, keys)
        return [check >> 62 - 2 * i & 3 for i in range(self.t)]


def dvt(z, q):
    return sum(i * ((symbol - after) % q) for i, symbol, after in zip(count(1), z, [*z[1:], 0]))


def least_prime_from(x):
    return next(p for p in count(x) if all(p % divisor for divisor in range(2, isqrt(p) + 1)))


def marker(name, copied, base_before, base_after, b):
    bases = list(copied)
    for column, u in enumerate(name):
        bases[column * b] = 2 * u + bases[column * b] % 2
    for i in range(len(bases)):
        neighbour = base_after if i == len(bases) - 1 else bases[i - 1] if i else base_before
        if bases[i] == neighbour:
            bases[i] ^= 1
    return bases


@cache
def regular_coder(b, W):
    return Coder(b, W)


class BurstCode(Code):
    least_salt = 4

    def __init__(self, b, W, m):
        self.b, self.W, self.m, self.body_length = b, W, m, m * b
        self.L = W - 2
        self.N = N = 2 * self.L * (4 * self.L) ** (b - 1)
        self.radices = [
            [3, 3, 2 * m + 1, m * m, 4 * m + 1],
            [2 * N, 2 * N] if b > 1 else [2 * N],
            [(m + 2) * N * N] if b > 1 else [least_prime_from(max(m, N))],
            [2 if p % b == 0 and W < 12 else 4 for p in range((2 * W - 1) * b)],
        ]
        self.s = self.columns_for(sum(bits(prod(radices)) for radices in self.radices))
        self.g = self.columns_for(bits((4 * self.s) ** b))
        self.n = (m + 4 + self.s + 2 + self.g) * b

    @property
    def coder(self):
        return regular_coder(self.b, self.W)

    def columns_for(self, size):
        return next(columns for columns in count(1) if RUN_LIMIT.capacity(columns * self.b) >= size)

    def phi(self, columns):
        row_1, *rows = zip(*columns)
        digits = [dvt([base % 2 for base in row_1], 2)] + [dvt(row, 4) for row in rows]
        return mixed_radix(digits, [2 * self.L] + [4 * self.L] * len(rows))

    def sketch(self, body):
        x = [base // 2 for base in body[:: self.b]]
        ranks = [0]
        for before, u in zip([0] + x, x + [1]):
            ranks.append(ranks[-1] + (u != before))
        R = ranks.pop()
        ones = [i for i, u in enumerate(x, 1) if u]
        eta = [len(ones), (R - 1) // 2, sum(ones), sum(i * (i - 1) // 2 for i in ones), sum(ranks)]

        f = [self.phi(run) for _, run in groupby(pieces(body, self.b), lambda column: column[0] // 2)]
        if self.b > 1:
            sums = [sum(f[0::2]), sum(f[1::2])]
            weights = ((j // 2 + 1) * (2 * self.N - 1 if j % 2 else 1) for j in count(1))
        else:
            sums, weights = [sum(f)], count(1)
        weighted_sum = sum(weight * phi for weight, phi in zip(weights, f))

        period = (2 * self.W - 1) * self.b
        fold = [reduce(xor, body[p::period], 0) for p in range(period)]

        number = 0
        for digits, radices in zip([eta, sums, [weighted_sum], fold], self.radices):
            number = number << bits(prod(radices)) | mixed_radix(digits, radices)
        return RUN_LIMIT.write(number, self.s * self.b)

    def tail(self, body):
        b, sketch = self.b, self.sketch(body)
        digits = [dvt(sketch[row::b], 4) for row in range(b)]
        guard = RUN_LIMIT.write(mixed_radix(digits, [4 * self.s] * b), self.g * b)
        first_marker = marker([0, 0, 1, 1], sketch[: 4 * b], body[-1], sketch[0], b)
        second_marker = marker([0, 1], sketch[4 * b : 6 * b], sketch[-1], guard[0], b)
        return first_marker + sketch + second_marker + guard


def burst_layout(n, b):
    """The burst code of this length and burst size, or None if there is none."""
    candidates = (BurstCode(b, W, m) for W in range(6, 21) for m in range(W, n // b))
    fitting = [code for code in candidates if code.n == n]
    return max(fitting, key=lambda code: (code.sizes()[0], -code.W), default=None)


def possible_codes(n):
    yield from (DenseCode(n, b) for b in (1, 2, 3, 4) if n > 24)
    yield from filter(None, (burst_layout(n, b) for b in (2, 3, 4, 1) if n % b == 0))


def read_packets(strands):
    require(strands, "there are no oligos")
    n = Counter(map(len, strands)).most_common(1)[0][0]
    require(n <= 2000, "the oligos are too long to be an archive's")
    strands = [strand for strand in strands if len(strand) == n]
    for code in possible_codes(n):
        if any(map(code.packet, strands[:100])):
            return [packet for packet in map(code.packet, strands) if packet]
    require(False, "no code fits these oligos; if they have primers, give the primers' lengths")


# Packets

ADDRESS_BYTES = 2, 4, 6
SLOTS = 16384


def parse_packet(packet):
    """The codeword that a packet belongs to, its slot and its shard."""
    slot = number_in(packet[:2]) % SLOTS
    if packet[0] >> 6 < 3:
        return (0, packet[0] >> 6), slot, packet[2:]
    if packet[2] >> 7 == 0:
        return (1, number_in(packet[2:4]) >> 4), slot, packet[4:]
    if packet[2] >> 6 == 2:
        return (2, packet[2] % 64 << 16 | number_in(packet[4:6])), slot, packet[6:]
    return ("manifest", packet[0] % 64 << 6 | packet[2] % 64), packet[1], packet[4:]


def sort_shards(packets):
    """Shards by slot, under (form, segment) or ("manifest", tag)."""
    votes = defaultdict(Counter)
    for codeword, slot, shard in map(parse_packet, packets):
        votes[codeword, slot][shard] += 1
    codewords = defaultdict(dict)
    for (codeword, slot), shards in votes.items():
        (shard, most), *others = shards.most_common(2)
        if not others or others[0][1] < most:
            codewords[codeword][slot] = shard
    return codewords


# The outer code

ORDER = 2**16 - 1
POWERS = [1]  # of x, which gives every symbol but 0
while len(POWERS) < ORDER:
    POWERS.append(POWERS[-1] << 1 ^ (0x1100B if POWERS[-1] >> 15 else 0))
LOGS = {power: log for log, power in enumerate(POWERS)}

POINTS = [0]
for beta in "0001 015E 001A 1CF2 169A BBAC FDE2 468A 0712 1B76 AD6C 4640 A79E F2B4".split():
    POINTS += [point ^ int(beta, 16) for point in POINTS]
# The difference of the points of slots i and j has the log GAPS[i ^ j]. A slot leaves itself out with 0.
GAPS = [0] + [LOGS[point] for point in POINTS[1:]]


def recover_data(shards, k, r, name):
    """The k data shards joined. Missing ones come from Lagrange's formula, worked in logs."""
    known = sorted(slot for slot in shards if slot < k + r)[:k]
    require(len(known) == k, f"{name} needs {k} oligos, and has {len(known)}")
    missing = [slot for slot in range(k) if slot not in shards]
    if not missing:
        return b"".join(shards[slot] for slot in known)
    nodes = known + list(range(k + r, 2 ** bits(k + r)))

    def log_product(slot):
        return sum(GAPS[slot ^ node] for node in nodes)

    divisors = {slot: log_product(slot) for slot in known}
    columns = [
        [(slot, LOGS[symbol] - divisors[slot]) for slot, symbol in zip(known, column) if symbol]
        for column in zip(*(map(number_in, pieces(shards[slot], 2)) for slot in known))
    ]
    shards = dict(shards)
    for slot in missing:
        factor, shards[slot] = log_product(slot), b""
        for column in columns:
            terms = (POWERS[(log + factor - GAPS[slot ^ node]) % ORDER] for node, log in column)
            shards[slot] += reduce(xor, terms, 0).to_bytes(2, "big")
    return b"".join(shards[slot] for slot in range(k))


# The manifest and the segments


def read_manifest(codewords, P):
    tags = [tag for form, tag in codewords if form == "manifest"]
    require(len(tags) == 1, f"the oligos hold {len(tags)} manifests, not one")
    k = -(-64 // (P - 4))
    manifest = recover_data(codewords["manifest", tags[0]], k, 256 - k, "the manifest")[:64]
    require(sha256(manifest[:60]).digest()[:4] == manifest[60:], "the manifest fails its check")
    require(number_in(manifest[60:]) % 2**12 == tags[0], "the manifest has the wrong tag")
    require(manifest[0] in (1, 2), f"the archive is of version {manifest[0]}, not 1 or 2")
    return manifest


def read_archive(packets):
    codewords, P = sort_shards(packets), len(packets[0])
    manifest = read_manifest(codewords, P)
    first_form, size, archive_id = manifest[1], number_in(manifest[2:8]), manifest[12:16]
    full_r, last_r = number_in(manifest[8:10]), number_in(manifest[10:12])

    file, segment = bytearray(), 0
    while len(file) < size:
        form = max(first_form, 0 if segment < 3 else 1 if segment < 2**11 else 2)
        w = P - ADDRESS_BYTES[form]
        c = min(size - len(file), (SLOTS - full_r) * w - 8)
        r = last_r if len(file) + c == size else full_r
        data = recover_data(codewords[form, segment], -(-(c + 8) // w), r, f"segment {segment}")
        part, check = data[:c], data[c : c + 8]
        expected = sha256(archive_id + segment.to_bytes(4, "big") + part).digest()[:8]
        require(check == expected, f"segment {segment} fails its check")
        require(segment > 0 or sha256(part).digest()[:4] == archive_id, "the archive has the wrong id")
        file += part
        segment += 1
    require(sha256(file).digest() == manifest[16:48], "the file fails its check")
    return file if manifest[0] == 1 else as_one_file(read_pack(file))


# The pack


def read_message(message):
    """The values of a protobuf message of varints and bytes, as a list for each field number."""
    stream, fields = io.BytesIO(message), defaultdict(list)
    while stream.tell() < len(message):
        field, kind = divmod(read_varint(stream), 8)
        fields[field].append(read_varint(stream) if kind == 0 else stream.read(read_varint(stream)))
    return fields


def expand(stored, size):
    if size == 0:
        return stored
    brotli = ctypes.CDLL(ctypes.util.find_library("brotlidec"))
    output, length = ctypes.create_string_buffer(size), ctypes.c_size_t(size)
    done = brotli.BrotliDecoderDecompress(ctypes.c_size_t(len(stored)), stored, ctypes.byref(length), output)
    require(done == 1 and length.value == size, "a block does not have its stated size")
    return output.raw


def read_pack(pack):
    """Each entry as its path, kind, time and content."""
    stream, entries = io.BytesIO(pack), {}
    while (position := stream.tell()) < len(pack):
        require(stream.read(8) == b"\x89PAK" + (position % 2**32).to_bytes(4, "big"), "a block has no sync")
        head = read_message(stream.read(read_varint(stream)))
        data = io.BytesIO(expand(stream.read(sum(head[6])), sum(head[7])))
        if any(head[8]):
            continue
        listed = map(read_message, read_message(expand(head[4][0], sum(head[5])))[1])
        for number, entry in enumerate(listed, sum(head[2])):
            path, kind, zigzag = b"".join(entry[1]), sum(entry[4]), sum(entry[3])
            content = entries.setdefault(number, (path, kind, zigzag >> 1 ^ -(zigzag & 1), bytearray()))[3]
            require(number > sum(head[2]) or len(content) == sum(head[3]), "a block is out of place")
            if kind != 2:
                content += data.read(entry[2][0] - len(content) if entry[2] else None)
    require(len(entries) == sum(head[1]), "the pack lacks entries")
    return list(entries.values())


def as_one_file(entries):
    if len(entries) == 1 and entries[0][1] != 2:
        return entries[0][3]
    output = io.BytesIO()
    with tarfile.open(fileobj=output, mode="w", encoding="utf-8") as tar:
        for path, kind, time, content in entries:
            require(not {b"", b".", b".."} & set(path.split(b"/")), "a path is not allowed")
            member = tarfile.TarInfo(path.decode("utf-8", "surrogateescape"))
            member.type = tarfile.DIRTYPE if kind == 2 else tarfile.REGTYPE
            member.mode, member.mtime, member.size = 0o755 if kind else 0o644, time, len(content)
            tar.addfile(member, io.BytesIO(content))
    return output.getvalue()


# The oligo file, and FASTA


def read_varint(stream):
    byte = stream.read(1)
    require(byte, "the oligo file is cut short")
    return byte[0] if byte[0] < 128 else byte[0] - 128 + 128 * read_varint(stream)


def parse_frame(message):
    """The values of a protobuf message, as a list for each field number."""
    require(zlib.crc32(message[:-5]).to_bytes(4, "little") == message[-4:], "a frame fails its check")
    stream, fields = io.BytesIO(message), defaultdict(list)
    while stream.tell() < len(message):
        field, kind = divmod(read_varint(stream), 8)
        if kind == 0:
            fields[field].append(read_varint(stream))
        elif field == 4:
            end = read_varint(stream) + stream.tell()
            while stream.tell() < end:
                fields[field].append(read_varint(stream))
        else:
            fields[field].append(stream.read(read_varint(stream) if kind == 2 else 4))
    return fields


def parse_oligo_file(data):
    stream = io.BytesIO(data)
    while header := stream.read(8):
        require(header == b"\x89OLIGO\n\x01", "this is not an oligo file of version 1")
        last = False
        while not last:
            frame = parse_frame(stream.read(read_varint(stream)))
            oligos, lengths, last = sum(frame[3]), frame[4], any(frame[5])
            bases = (byte >> shift & 3 for byte in b"".join(frame[6]) for shift in (6, 4, 2, 0))
            for length in lengths * oligos if len(lengths) == 1 else lengths:
                yield [next(bases) for _ in range(length)]


def parse_fasta(data):
    for record in (b"\n" + data).upper().split(b"\n>")[1:]:
        letters = b"".join(record.partition(b"\n")[2].split())
        if set(letters) <= set(b"ACGT"):
            yield [b"ACGT".index(letter) for letter in letters]


def main(path, forward_primer=0, reverse_primer=0):
    with open(path, "rb") as source:
        data = source.read()
    oligos = parse_oligo_file(data) if data.startswith(b"\x89") else parse_fasta(data)
    strands = [oligo[int(forward_primer) : len(oligo) - int(reverse_primer)] for oligo in oligos]
    sys.stdout.buffer.write(read_archive(read_packets(strands)))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 4) or not all(map(str.isdigit, sys.argv[2:])):
        sys.exit(__doc__)
    main(*sys.argv[1:])
