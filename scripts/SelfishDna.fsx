// The one #load that a script needs. It refers to what "dotnet fsi build.fsx -t Build" puts into out/lib.
#I "../out/lib"
#r "MathNet.Numerics.dll"
#r "Newtonsoft.Json.dll"
#r "OxyPlot.dll"
#r "XPlot.Plotly.dll"
#r "SelfishDna.dll"
#r "SelfishDna.FSharp.dll"
