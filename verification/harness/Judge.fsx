// From a check's points to its verdict and its plot.
#load "Check.fsx"

open System
open System.Diagnostics
open MathNet.Numerics.Distributions
open SelfishDna.FSharp
open Check

/// The chance that a sound product fails a run of the suite in a statistical check.
let falseAlarmRate: float = 0.01

/// The rate is split evenly among this many checks, so that adding one moves no other's threshold.
let shares: int = 50

type Result =
    {
        Subject: string
        Check: Check
        Seed: int64
        Points: (Point * float) list
        Limits: float * float
        Finding: Finding
        Seconds: float
    }

let private residual statistic (point: Point) =
    match statistic, point.Error with
    | StandardErrors, Some(error, _) -> (point.Observed - point.Expected) / error
    | StandardErrors, None -> nan
    | Relative _, _ -> point.Observed / point.Expected - 1.0
    | Absolute _, _ -> point.Observed - point.Expected
    | Ratio _, _ -> point.Observed / point.Expected
    | Value _, _ -> point.Observed

let private limits statistic (points: Point list) =
    match statistic with
    | StandardErrors ->
        // Bonferroni, over both signs and all points, needs no independence between them.
        let replicates = points |> List.choose _.Error |> List.map snd |> List.min

        let t =
            StudentT.InvCDF(0.0, 1.0, float (replicates - 1), 1.0 - falseAlarmRate / float (2 * shares * points.Length))

        -t, t
    | Relative limit
    | Absolute limit -> -limit, limit
    | Ratio(low, high)
    | Value(low, high) -> low, high

let run (subject: string) (context: Context) (check: Check) : Result =
    let watch = Stopwatch.StartNew()
    let points = check.Measure context
    let low, high = limits check.Statistic points

    // No points, or a value that is not a number, is a failure.
    let keep (chosen: Point list) =
        not chosen.IsEmpty
        && chosen
           |> List.map (residual check.Statistic)
           |> List.forall (fun value -> value >= low && value <= high)

    if
        points.IsEmpty
        || points
           |> List.exists (fun point -> Double.IsNaN(point.Expected + point.Observed))
    then
        failwith $"%s{check.Name} measured nothing, or a value that is not a number"

    {
        Subject = subject
        Check = check
        Seed = context.Seed
        Points = [ for point in points -> point, residual check.Statistic point ]
        Limits = low, high
        Finding =
            match check.Question with
            | _ when keep points -> Holds
            | Statement(_, Some(_, inside)) when keep (List.filter inside points) -> HoldsWithin
            | _ -> DoesNotHold
        Seconds = watch.Elapsed.TotalSeconds
    }

let passed (result: Result) : bool =
    match result.Check.Question with
    | Code -> result.Finding = Holds
    | Statement(pinned, _) -> result.Finding = pinned

let verdict (result: Result) : string =
    let words finding range =
        match finding, range with
        | Holds, _ -> "holds"
        | HoldsWithin, Some(where, _) -> $"holds for %s{where}"
        | _ -> "does not hold"

    match result.Check.Question with
    | Code -> if passed result then "passed" else "FAILED"
    | Statement(_, range) when passed result -> words result.Finding range
    | Statement(pinned, range) -> $"CHANGED: %s{words result.Finding range}, but pinned as: %s{words pinned range}"

let statistic (check: Check) : string =
    match check.Statistic with
    | StandardErrors -> "standard errors"
    | Relative _ -> "relative error"
    | Absolute _ -> "difference"
    | Ratio _ -> "ratio"
    | Value _ -> "value"

let threshold (result: Result) : string =
    $"%s{statistic result.Check} from %.3g{fst result.Limits} to %.3g{snd result.Limits}"

/// The points that decide a verdict: the worst one; or for a statement that holds within a range, the worst inside and outside it.
let telling (result: Result) : (Point * float) list =
    let low, high = result.Limits

    let badness (_, value) =
        value < low || value > high,
        match result.Check.Statistic with
        | Ratio _ when low > 0.0 -> abs (log (value / sqrt (low * high)))
        | Ratio _
        | Value _ when low = 0.0 -> value
        | _ -> abs (value - (low + high) / 2.0)

    let groups =
        match result.Check.Question, result.Finding with
        | Statement(_, Some(_, inside)), (HoldsWithin | DoesNotHold) ->
            match List.partition (fst >> inside) result.Points with
            | [], all -> [ all ]
            | within, outside when result.Finding = HoldsWithin -> [ within; outside ]
            | within, _ -> [ within ]
        | _ -> [ result.Points ]

    List.map (List.maxBy badness) groups

/// The same points in brief, for programs and logs.
let measured (result: Result) : string =
    let brief (point: Point, value) =
        $"%s{statistic result.Check} %.3g{value} (%s{point.Case}; %s{(fst result.Check.Axes).Title} %.4g{point.X}: %.4g{point.Observed} against %.4g{point.Expected})"

    "at worst "
    + (telling result
       |> List.rev
       |> List.map brief
       |> String.concat "; within the range ")

/// Observed (circles) and expected (lines) beside the statistic and its limits.
let figure (result: Result) : Figure =
    let x, y = result.Check.Axes

    let cases =
        result.Points |> List.groupBy (fun (point, _) -> point.Case) |> List.indexed

    let xs = result.Points |> List.map (fun (point, _) -> point.X)

    let first, last =
        if List.min xs < List.max xs then
            List.min xs, List.max xs
        else
            0.9 * xs.Head, 1.1 * xs.Head

    let low, high = result.Limits

    let values =
        [
            for index, (case, points) in cases do
                let expected = if points.Length > 1 then Series.line else Series.dots

                expected
                    $"%s{case}, expected"
                    (Colour.cycle index)
                    [ for point, _ in points -> point.X, point.Expected ]
                |> Series.unlisted

                Series.circles case (Colour.cycle index) [ for point, _ in points -> point.X, point.Observed ]
        ]

    let residuals =
        [
            for limit in [ low; high ] do
                Series.dashes "limit" Colour.grey [ first, limit; last, limit ]
                |> Series.unlisted
            for index, (case, points) in cases do
                Series.dots case (Colour.cycle index) [ for point, value in points -> point.X, value ]
        ]

    let scale =
        if result.Check.Statistic.IsRatio && low > 0.0 then
            Axis.log
        else
            Axis.linear

    [
        Panel.create x y values
        Panel.create x (scale (statistic result.Check)) residuals
    ]
    |> List.map (Panel.withLegend LegendPlace.Below)
    |> Figure.grid result.Check.Name 2 (510, 360)
    |> Figure.describe
        $"%s{result.Check.Name}."
        "Left: observed (circles) and expected (lines or dots). Right: the statistic between its limits."
