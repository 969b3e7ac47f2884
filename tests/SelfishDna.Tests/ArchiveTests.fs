module ArchiveTests

open System
open System.IO
open System.IO.Compression
open Expecto
open SelfishDna
open SelfishDna.Formats
open Support

let sample name =
    File.ReadAllBytes(inRepository $"tests/samples/%s{name}")

let zip (entries: (string * byte[]) list) =
    use buffer = new MemoryStream()

    using (new ZipArchive(buffer, ZipArchiveMode.Create, true)) (fun archive ->
        for name, bytes in entries do
            using (archive.CreateEntry(name).Open()) (fun stream -> stream.Write(bytes, 0, bytes.Length)))

    buffer.ToArray()

let plain = sample "family.fa"

let bgzip =
    Array.collect SequenceFileTests.bgzipBlock [| plain[..99]; plain[100..]; [||] |]

let streams =
    [
        "gzip", gzip plain
        "bgzip", bgzip
        "xz", sample "family.fa.xz"
        "bzip2", sample "family.fa.bz2"
        "zstd", sample "family.fa.zst"
    ]

let archives = ("zip", zip [ "family.fa", plain ]) :: streams

let read bytes =
    SequenceFileTests.read (fileOfBytes bytes)

let zeros count : byte[] = Array.zeroCreate count

[<Tests>]
let tests =
    testList
        "archives"
        [
            for name, bytes in archives do
                test $"%s{name} is read, and cut anywhere is an error" {
                    read bytes |> equal (read plain)

                    for length in 4 .. bytes.Length - 1 do
                        refusesInput "cut short" (fun () -> read bytes[.. length - 1])
                }

                test $"%s{name} with a changed byte is never misread" {
                    for at in 4 .. bytes.Length - 1 do
                        try
                            read (Array.updateAt at (bytes[at] ^^^ 0x10uy) bytes) |> equal (read plain)
                        with :? InputException ->
                            ()
                }
            for name, bytes in streams do
                test $"joined %s{name} files are all read, and the last must be whole" {
                    read (Array.append bytes bytes) |> equal (read plain @ read plain)

                    for length in [ 1; 2; 3; 4; 12; bytes.Length / 2; bytes.Length - 1 ] do
                        refusesInput "cut short" (fun () -> read (Array.append bytes bytes[.. length - 1]))
                }

                if name <> "zstd" then
                    test $"%s{name} may be padded with zeros, but zeros do not make it whole" {
                        for count in [ 1; 4; 512; 300_000 ] do
                            read (Array.append bytes (zeros count)) |> equal (read plain)

                            refusesInput "cut short" (fun () ->
                                read (Array.append bytes[.. bytes.Length / 2] (zeros count)))

                            refusesInput "cut short" (fun () -> read (Array.concat [ bytes; zeros count; utf8 "more" ]))
                    }
            test "gzip may follow bgzip, if that is whole" {
                read (Array.append bgzip (gzip plain)) |> equal (read plain @ read plain)

                refusesInput "cut short" (fun () ->
                    read (Array.append (SequenceFileTests.bgzipBlock plain) (gzip plain)))
            }
            test "a zip archive gives the genome or the annotation, as is wanted" {
                let archive =
                    zip
                        [
                            "README.md", utf8 "About"
                            "data/a_genomic.fna.gz", gzip (utf8 ">chr1\nACGTT\n")
                            "data/rna.fna", plain
                            "data/protein.faa", utf8 ">p\nMKV\n"
                            "data/repeats.bed", utf8 "chr1\t1\t4\tA\t0\t+\n"
                            "__MACOSX/data/._repeats.bed", [| 0uy |]
                        ]
                    |> fileOfBytes

                Extraction.Run(archive, archive, RepeatSelection()).Copies[0].Letters
                |> equal "CGT"
            }
            test "a zip archive may come through a pipe" {
                ToolTests.output (zip [ "h.txt", utf8 "1 5\n" ]) (ToolTests.words "convert - --format jellyfish")
                |> equal "1 5\n"
            }
            test "a zip archive of two genomes, and a workbook, are refused" {
                refusesInput "'a.fa', 'b.fa'" (fun () -> read (zip [ "a.fa", plain; "b.fa", plain ]))
                refusesInput "workbook" (fun () -> read (zip [ "[Content_Types].xml", plain ]))
            }
            test "an archive is refused where it passes the limit of expansion, long before its end" {
                let repeated (text: string) =
                    use buffer = new MemoryStream()
                    let bytes = utf8 (String.replicate (1 <<< 22) text)
                    using (new GZipStream(buffer, CompressionLevel.SmallestSize, true)) (fun s -> s.Write bytes)
                    Array.replicate 1000 (buffer.ToArray()) |> Array.concat

                refusesInput "expands to more than 200 times" (fun () ->
                    SpectrumTable.Read(fileOfBytes (repeated "   \t\t  \n")))

                for text in [ "NN"; "N\n" ] do
                    refusesInput "expands to more than 200 times" (fun () ->
                        SequenceFile.Pack [ fileOfBytes (Array.append (gzip (utf8 ">a\n")) (repeated text)) ])
            }
            test "the limit on bases holds while there is room" {
                let packer = Sequences.SequencePacker(1000L, MostBases = 5L)
                refusesInput "more than 5 bases" (fun () -> packer.Append(ReadOnlySpan(utf8 "ACGTAC")))
            }
        ]
