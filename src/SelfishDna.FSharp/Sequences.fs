namespace SelfishDna.FSharp

open SelfishDna.Alignment
open SelfishDna.Formats
open SelfishDna.Model
open SelfishDna.Sequences

/// Sequences from files. Formats are recognised by content, and bad input raises an InputException.
[<RequireQualifiedAccess>]
module Sequences =
    /// The records of a sequence file, such as FASTA or 2bit, read as they are enumerated.
    let read (path: string) : seq<SequenceRecord> = SequenceFile.Read(path, Log.warn)

    /// A file of any size, packed for counting.
    let readPacked (path: string) : PackedSequences = SequenceFile.Pack([ path ], Log.warn)

    /// A family's consensus.
    let readAncestor (path: string) : Ancestor =
        SequenceFile.ReadAncestor(path, Log.warn)

    /// The best match of a library; with an empty one, AluSx for Alus and otherwise the consensus of the copies.
    let chooseAncestor (library: seq<SequenceRecord>) (copies: seq<SequenceRecord>) : AncestorChoice =
        AncestorChoice.For(Array.ofSeq copies, Array.ofSeq library)

    /// Where each copy lies on the ancestor; None for one that does not align.
    let align (ancestor: Ancestor) (copies: seq<SequenceRecord>) : Placement option list =
        [
            for placement in Placement.Of(Array.ofSeq copies, ancestor) -> Option.ofObj placement
        ]

    /// Records packed for counting.
    let pack (records: seq<SequenceRecord>) : PackedSequences = PackedSequences.Of records

    /// Drops the copies whose repeat name matches a pattern such as "AluY*".
    let exclude (pattern: string) (copies: seq<SequenceRecord>) : seq<SequenceRecord> =
        RepeatSelection(ExcludedNames = [ pattern ]).Filter(copies, Log.warn)

    /// The chosen repeats of an annotation, cut from a genome by strand.
    let extract (selection: RepeatSelection) (annotation: string) (genome: string) : Extraction =
        Extraction.Run(genome, annotation, selection, Log.warn)

    /// Keeps one of the copies that a segmental duplication carried. Each comes with the letters before and after it.
    let dropDuplicated (copies: seq<string * SequenceRecord * string>) : SequenceRecord list =
        let records, flanks =
            copies
            |> Seq.map (fun (before, copy, after) -> copy, Flanks(before, after))
            |> Seq.toArray
            |> Array.unzip

        List.ofSeq (Duplicates.Find(records, flanks).Kept)

    /// The families of an annotation, largest first.
    let families (annotation: string) : FamilySize list =
        List.ofSeq (AnnotationFile.Families(annotation, Log.warn))

    /// A genome without an annotation's repeats, or without its lower case, packed for counting.
    let mask (annotation: string option) (genome: string) : PackedSequences =
        Masking(genome, Option.toObj annotation).Pack Log.warn

    /// Writes FASTA, compressed if the name ends in .gz.
    let save (path: string) (records: seq<SequenceRecord>) : unit =
        OutputFile.Write(path, fun output -> SequenceFile.Write(output, records))
