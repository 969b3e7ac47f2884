// Opens pages in Chromium with no network. Set CHROMIUM if the browser is not on the PATH.
#r "nuget: PuppeteerSharp, 25.18.1"
#load "../../scripts/Options.fsx"

open System
open System.IO
open PuppeteerSharp

let private chromium =
    [
        yield Environment.GetEnvironmentVariable "CHROMIUM"
        for folder in Environment.GetEnvironmentVariable("PATH").Split Path.PathSeparator do
            for name in [ "chromium"; "chromium-browser"; "google-chrome" ] -> Path.Combine(folder, name)
    ]
    |> List.tryFind File.Exists
    |> Option.defaultWith (fun () -> Options.refuse "Chromium was not found. Install it, or set CHROMIUM to its path.")

let private browser =
    let flags =
        [|
            "--disable-gpu"
            "--disable-quic"
            "--disable-background-networking"
            "--disable-component-update"
            // Chromium's sandbox refuses to run as root.
            if Environment.IsPrivilegedProcess then
                "--no-sandbox"
        |]

    Puppeteer.LaunchAsync(LaunchOptions(ExecutablePath = chromium, Headless = true, Args = flags)).Result

/// Pairs of texts whose boxes overlap. A box is trimmed to the height of the letters.
let private overlaps =
    """[...document.querySelectorAll('svg')].flatMap(svg => {
         const boxes = [...svg.querySelectorAll('text')].map(t => [t.textContent, t.getBoundingClientRect()]).filter(([text, box]) => text.trim() && box.width);
         const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
         return boxes.flatMap(([text, a], i) => boxes.slice(i + 1).filter(([, b]) => meet(a, b)).map(([other]) => `'${text}' overlaps '${other}'`));
       })"""

/// What is wrong with a page: console errors, requests for anything else, overlapping text, and what the inspection finds.
let visit (file: string) (inspect: IPage -> string list) : string list =
    let faults = Collections.Concurrent.ConcurrentQueue<string>()
    let address = Uri(Path.GetFullPath(Options.output file)).AbsoluteUri
    use page = browser.NewPageAsync().Result

    page.Console.Add(fun event ->
        if event.Message.Type = ConsoleType.Error then
            faults.Enqueue event.Message.Text)

    page.PageError.Add(fun event -> faults.Enqueue event.Message)

    page.Request.Add(fun event ->
        if event.Request.Url <> address && not (event.Request.Url.StartsWith "data:") then
            faults.Enqueue $"it requests %s{event.Request.Url}")

    page.SetOfflineModeAsync(true).Wait()
    page.SetViewportAsync(ViewPortOptions(Width = 1200, Height = 1000)).Wait()
    page.GoToAsync(address).Wait()

    let found =
        inspect page
        @ List.ofArray (page.EvaluateExpressionAsync<string[]>(overlaps).Result)
        @ List.ofSeq faults

    printfn "%s: %s" file (if found.IsEmpty then "passed" else String.concat "; " found)
    found

/// The text of each element that a selector finds.
let texts (page: IPage) (selector: string) : string[] =
    page
        .EvaluateExpressionAsync<string[]>($"[...document.querySelectorAll('%s{selector}')].map(e => e.textContent)")
        .Result

let close () : unit = browser.CloseAsync().Wait()
