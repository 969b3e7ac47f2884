// Numbers as a sentence has them.
#load "Check.fsx"

open System
open System.Globalization
open Check

let private power (exponent: int) =
    "10"
    + String.map
        (fun sign -> "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".IndexOf sign])
        (exponent.ToString CultureInfo.InvariantCulture)

/// Three digits, or all those before the point: 0.00912, 2.47, 776,710, 1.2 × 10⁻⁷.
let number (value: float) : string =
    let written (format: string) =
        value.ToString(format, CultureInfo.InvariantCulture).Replace("-", "−")

    if value = 0.0 || not (Double.IsFinite value) then
        written "0"
    elif abs value < 1e-4 || abs value >= 1e9 then
        let parts = value.ToString("0.#e0", CultureInfo.InvariantCulture).Split 'e'
        $"""%s{parts[0].Replace("-", "−")} × %s{power (int parts[1])}"""
    else
        written ("#,0." + String('#', max 0 (2 - int (floor (log10 (abs value))))))

/// A share as a percentage.
let percent (share: float) : string = number (100.0 * share) + "%"

/// The point's place on the horizontal axis.
let x (point: Point) : string = number point.X

let observed (point: Point) : string = number point.Observed

let expected (point: Point) : string = number point.Expected

let ratio (point: Point) : float = point.Observed / point.Expected

/// How the observed value stands to the expected one, to be followed by the latter's name: "2.4 times", "35% below".
let gap (point: Point) : string =
    let excess = ratio point - 1.0
    let side = if excess > 0.0 then "above" else "below"

    if point.Observed = point.Expected then
        "equal to"
    elif not (Double.IsFinite excess) then
        $"%s{observed point} against the %s{expected point} of"
    elif abs excess < 1e-4 then
        $"within one part in %s{power (int (floor -(log10 (max 1e-16 (abs excess)))))} of"
    elif excess >= 1.0 || excess <= -0.9 then
        $"%s{number (ratio point)} times"
    else
        $"%.2g{100.0 * abs excess}%% %s{side}"

/// The point the other way round, for a sentence about the expected value.
let swapped (point: Point) : Point =
    { point with
        Expected = point.Observed
        Observed = point.Expected
    }
