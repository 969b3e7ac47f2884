// Opens the page and the SVG of every figure, and the reports, and checks what is drawn.
#load "Saved.fsx" "Chromium.fsx"

open SelfishDna.FSharp

let private visit file inspect =
    Chromium.visit file (Chromium.texts >> inspect)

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

            if panel.X.Scale <> Scale.Hidden && (inPanel ".xtick text").Length < 2 then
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

Chromium.close ()
exit (if faults.IsEmpty && not Saved.figures.IsEmpty then 0 else 1)
