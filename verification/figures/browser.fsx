// Opens every page in Chromium with no network, and checks what is drawn. Set CHROMIUM if the browser is not on the PATH.
#r "nuget: PuppeteerSharp, 25.18.1"
#load "Saved.fsx"

open System
open System.IO
open PuppeteerSharp
open SelfishDna.FSharp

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
let private visit (file: string) (inspect: (string -> string[]) -> string list) =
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

    let texts (selector: string) =
        page
            .EvaluateExpressionAsync<string[]>(
                $"[...document.querySelectorAll('%s{selector}')].map(e => e.textContent)"
            )
            .Result

    let found =
        inspect texts
        @ List.ofArray (page.EvaluateExpressionAsync<string[]>(overlaps).Result)
        @ List.ofSeq faults

    printfn "%s: %s" file (if found.IsEmpty then "passed" else String.concat "; " found)
    found

let private lacking what (wanted: string list) (shown: string[]) =
    [
        for text in wanted do
            if not (Array.contains text shown) then
                $"%s{what} '%s{text}' is not shown"
    ]

let private titles (panel: Panel) =
    [
        for axis in [ panel.X; panel.Y ] do
            if axis.Scale <> Scale.Hidden then
                axis.Title
    ]

let private keys (panel: Panel) =
    [
        for series in panel.Series do
            if series.InLegend then
                series.Name
    ]

let private interactive (figure: Figure) (texts: string -> string[]) =
    [
        for index, (_, panel) in List.indexed figure.Panels do
            let inPanel selector =
                texts $"#panel%d{index + 1} %s{selector}"

            let wanted =
                panel.Series
                |> List.filter (fun series -> not series.Points.IsEmpty)
                |> List.length

            let drawn = (inPanel ".scatterlayer .trace:has(path[d])").Length

            if drawn < wanted then
                $"panel %d{index + 1} draws %d{drawn} of %d{wanted} traces"

            if (inPanel ".xtick text").Length < 2 then
                $"panel %d{index + 1} has no ticks"

            yield! lacking "the axis title" (titles panel) (Array.append (inPanel ".g-xtitle") (inPanel ".g-ytitle"))
            yield! lacking "the legend" (keys panel) (inPanel ".legendtext")
    ]

let private still (figure: Figure) (texts: string -> string[]) =
    lacking "the text" (figure.Panels |> List.collect (fun (_, panel) -> titles panel @ keys panel)) (texts "text")

let private report least (texts: string -> string[]) =
    [
        if (texts "figure > svg").Length < least then
            "figures are missing"
    ]

let private faults =
    [
        for figure in Saved.figures do
            yield! visit $"figures/%s{figure.Id}.html" (interactive figure)
            yield! visit $"figures/%s{figure.Id}.svg" (still figure)
        yield! visit "report.html" (report Saved.figures.Length)
        yield! visit "verification/report.html" (report 1)
    ]

browser.CloseAsync().Wait()
exit (if faults.IsEmpty && not Saved.figures.IsEmpty then 0 else 1)
