// The "--name value" options of the running script, and the folders that scripts read and write.
#load "SelfishDna.fsx" "Arguments.fsx"

open System
open System.Globalization
open System.IO
open SelfishDna

let refuse (message: string) : 'T = Arguments.refuse message

/// Runs work that reads a user's files or parameters.
let guarded (work: unit -> 'T) : 'T =
    try
        work ()
    with
    | :? InputException
    | :? ParameterException as error -> refuse error.Message

/// Refuses options other than these and --out. Arguments.fsx has the lists.
let only (names: string list) : unit = Arguments.only ("out" :: names)

let text (name: string) : string option = Arguments.text name

let list (name: string) : string list option =
    text name
    |> Option.map (fun value -> List.ofArray (value.Split(',', StringSplitOptions.RemoveEmptyEntries)))

let number (name: string) : float option =
    text name |> Option.map (Arguments.number name)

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
