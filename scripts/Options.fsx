// The "--name value" options of the running script, and the folders that scripts read and write.
#load "SelfishDna.fsx"

open System
open System.Globalization
open System.IO
open SelfishDna

// A mistake in the input is one line and exit code 2, as in the tool.
let refuse (message: string) : 'T =
    eprintfn "error: %s" message
    exit 2

/// Runs work that reads a user's files or parameters.
let guarded (work: unit -> 'T) : 'T =
    try
        work ()
    with
    | :? InputException
    | :? ParameterException as error -> refuse error.Message

let private given =
    [
        for pair in
            Environment.GetCommandLineArgs()
            |> Array.skipWhile (fun word -> not (word.EndsWith ".fsx"))
            |> Array.tail
            |> Array.filter ((<>) "--")
            |> Array.chunkBySize 2 do
            match pair with
            | [| name; value |] when name.StartsWith "--" -> name[2..], value
            | _ -> refuse $"expected --name value, but found '%s{pair[0]}'."
    ]

/// Refuses options other than these, so that a misspelt one is not ignored.
let only (names: string list) : unit =
    for name, _ in given do
        if not (List.contains name ("out" :: names)) then
            refuse $"""--%s{name} is not an option here. These are: --%s{String.Join(", --", "out" :: names)}."""

let text (name: string) : string option =
    given |> List.tryFindBack (fst >> (=) name) |> Option.map snd

let list (name: string) : string list option =
    text name
    |> Option.map (fun value -> List.ofArray (value.Split(',', StringSplitOptions.RemoveEmptyEntries)))

let number (name: string) : float option =
    text name
    |> Option.map (fun value ->
        match Double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, parsed -> parsed
        | _ -> refuse $"--%s{name} must be a number, not '%s{value}'.")

let root: string = Path.GetDirectoryName __SOURCE_DIRECTORY__

/// A file of the example data.
let data (name: string) : string =
    Path.Combine(root, "verification", "data", name)

/// A path under the output folder, which is out/ unless --out names another.
let output (name: string) : string =
    Path.Combine(defaultArg (text "out") (Path.Combine(root, "out")), name)

/// A count with commas between the thousands, in any locale.
let grouped (count: float) : string =
    count.ToString("N0", CultureInfo.InvariantCulture)
