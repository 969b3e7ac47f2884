module Program

open System.Globalization
open Expecto

[<EntryPoint>]
let main arguments =
    // Every test runs with a decimal comma and an unusual minus sign, so that any dependence on the locale fails.
    let hostile = CultureInfo.InvariantCulture.Clone() :?> CultureInfo
    hostile.NumberFormat.NumberDecimalSeparator <- ","
    hostile.NumberFormat.NumberGroupSeparator <- "."
    hostile.NumberFormat.NegativeSign <- "−"
    CultureInfo.DefaultThreadCurrentCulture <- hostile
    CultureInfo.CurrentCulture <- hostile

    try
        runTestsInAssemblyWithCLIArgs [] arguments
    finally
        System.IO.Directory.Delete(Support.scratch, true)
