// Remakes the three committed spectra of Figure 1 from their sources, which verification/data/README.md names.
#load "Options.fsx"

open SelfishDna.FSharp

Options.only Arguments.data

match Options.text "genome", Options.text "text" with
| Some genome, Some text ->
    Options.guarded (fun () ->
        [
            "chr20.k40.tsv", "GRCh37 chromosome 20, forward strand", Sequences.readPacked genome |> Spectrum.count 40
            "chr20.masked.k40.tsv",
            "GRCh37 chromosome 20 with the Alus of chr20.alu.bed.gz masked, forward strand",
            Sequences.mask (Some(Options.data "chr20.alu.bed.gz")) genome
            |> Spectrum.count 40
            "pride-and-prejudice.words.tsv",
            "words of Pride and Prejudice, Project Gutenberg #1342",
            Spectrum.words text
        ]
        |> List.iter (fun (name, note, spectrum) -> Spectrum.save (Options.data name) [ note ] [ spectrum ]))
| _ ->
    Options.refuse
        "give --genome 20.fa.gz and --text pride_and_prejudice.txt; verification/data/README.md says where to get them."
