module OutputTests

open System
open System.Diagnostics
open System.IO
open Expecto
open SelfishDna.Formats
open Support
open ToolTests

/// Runs a line of shell in a new folder, in which "tool" is the tool and h a histogram. Returns the folder.
let shell (line: string) =
    let folder = Directory.CreateDirectory(freshPath ()).FullName
    let tool = Path.Combine(AppContext.BaseDirectory, "SelfishDna.Cli.dll")
    File.WriteAllText(Path.Combine(folder, "h"), "1 5\n")
    let script = $"set -e; tool() {{ dotnet '%s{tool}' \"$@\"; }}; %s{line}"

    use child =
        Process.Start(ProcessStartInfo("sh", [ "-c"; script ], WorkingDirectory = folder))

    child.WaitForExit()
    equal 0 child.ExitCode
    folder

let textOf name folder =
    File.ReadAllText(Path.Combine(folder, name))

[<Tests>]
let tests =
    testList
        "outputs"
        [
            onLinux "a descriptor keeps what its file held, and what follows" (fun () ->
                let convert = "tool convert h --format jellyfish -o"

                shell
                    $"echo old >log; %s{convert} /dev/stdout >>log; %s{convert} /dev/fd/7 7>>log; %s{convert} /dev/stderr 2>>log"
                |> textOf "log"
                |> equal "old\n1 5\n1 5\n1 5\n"

                shell $"ln -s /dev/stdout link; {{ echo a; %s{convert} link; echo b; }} >log"
                |> textOf "log"
                |> equal "a\n1 5\nb\n")
            onLinux "a file that is replaced keeps its permissions, also while it is written" (fun () ->
                for mode in [ 0o600; 0o666; 0o750 ] |> List.map enum<UnixFileMode> do
                    let folder = Directory.CreateDirectory(freshPath ()).FullName
                    let path = Path.Combine(folder, "result")
                    File.WriteAllText(path, "old")
                    File.SetUnixFileMode(path, mode)

                    let modes () =
                        [ for file in Directory.GetFiles folder -> File.GetUnixFileMode file ]

                    OutputFile.Write(path, fun _ -> modes () |> equal [ mode; mode ])
                    modes () |> equal [ mode ])
            onLinux "an empty result is valid gzip" (fun () ->
                let path = freshPath () + ".gz"
                OutputFile.Write(path, ignore)
                shell $"gzip -dc '%s{path}' >plain" |> textOf "plain" |> equal "")
            onLinux "analyze deletes no file that it did not write" (fun () ->
                let folder =
                    shell
                        "mkdir d; echo mine >d/checkpoint.tsv; echo mine >d/model-check.tsv; tool simulate --elements 300 -o f.fa 2>e; tool analyze f.fa --method paper -o d >o 2>e"

                [ textOf "d/checkpoint.tsv" folder; textOf "d/model-check.tsv" folder ]
                |> equal [ "mine\n"; "mine\n" ])
        ]
