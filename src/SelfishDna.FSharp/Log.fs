namespace SelfishDna.FSharp

open System
open System.Diagnostics

/// What a script tells its user while it runs. All of it goes to standard error.
[<RequireQualifiedAccess>]
module Log =
    let internal warn =
        Action<string>(fun message -> Console.Error.WriteLine("warning: " + message))

    /// Runs a long step, saying when it starts and how long it took.
    let step (name: string) (work: unit -> 'T) : 'T =
        Console.Error.WriteLine $"%s{name} ..."
        let watch = Stopwatch.StartNew()
        let result = work ()
        Console.Error.WriteLine $"%s{name}: %.1f{watch.Elapsed.TotalSeconds} s"
        result

    /// For the Progress of a settings record: prints a line at each tenth of the work.
    let progress (name: string) : IProgress<float> =
        let shown = ref 0

        { new IProgress<float> with
            member _.Report fraction =
                lock shown (fun () ->
                    let tenths = int (10.0 * fraction)

                    if tenths > shown.Value then
                        shown.Value <- tenths
                        Console.Error.WriteLine $"%s{name}: %d{10 * tenths}%%")
        }
