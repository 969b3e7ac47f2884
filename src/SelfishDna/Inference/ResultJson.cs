using System.Text.Json;
using System.Text.Json.Nodes;

namespace SelfishDna.Inference;

/// <summary>Fits as JSON. Later versions may add keys, and keep these.</summary>
public static class ResultJson
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    /// <summary>A list with one object for each spectrum.</summary>
    public static string Of(IEnumerable<TailFit> fits) =>
        Text(
            new JsonArray([
                .. fits.Select(fit => new JsonObject
                {
                    ["k"] = fit.K,
                    ["s_min"] = fit.MinAbundance,
                    ["n_tail"] = fit.TailCount,
                    ["alpha"] = fit.Exponent,
                    ["alpha_error"] = double.IsFinite(fit.StandardError) ? fit.StandardError : null,
                    ["alpha_hill"] = fit.HillExponent,
                    ["ks"] = fit.Distance,
                    ["p_value"] = fit.PValue,
                    ["lognormal"] = Of(fit.Lognormal),
                    ["cutoff"] = Of(fit.Cutoff),
                }),
            ])
        );

    /// <summary>One object: the verdict, the estimates, the check and the settings.</summary>
    public static string Of(HistoryFit fit) =>
        Text(
            new JsonObject
            {
                ["format"] = 1,
                ["version"] = Product.Version,
                ["method"] = Word(fit.Settings.Method),
                ["verdict"] = Word(fit.Verdict),
                ["conclusion"] = fit.Conclusion,
                ["t1"] = Of(fit.BurstDuration),
                ["t2"] = Of(fit.SilentDuration),
                ["age"] = Of(fit.Age),
                ["mu_over_delta_gamma"] = Of(fit.MuOverDeltaGamma),
                ["gamma"] = Of(fit.DuplicationRate),
                ["years"] = fit.AgeYears is null
                    ? null
                    : new JsonObject
                    {
                        ["t1"] = Of(fit.BurstYears),
                        ["t2"] = Of(fit.SilentYears),
                        ["age"] = Of(fit.AgeYears),
                    },
                ["check"] = fit.Check is null
                    ? null
                    : new JsonObject
                    {
                        ["p_value"] = fit.Check.PValue,
                        ["distance"] = fit.Check.Distance,
                        ["limit"] = fit.Check.Limit,
                        ["spectra"] = new JsonArray([
                            .. fit.Check.Spectra.Select(c => new JsonObject
                            {
                                ["k"] = c.K,
                                ["distance"] = c.Distance,
                                ["usual"] = c.Usual,
                                ["p_value"] = c.PValue,
                            }),
                        ]),
                    },
                ["copies"] = fit.Copies,
                ["copies_used"] = fit.CopiesUsed,
                ["elements"] = fit.Elements,
                ["delta"] = fit.Settings.ActiveFraction,
                ["mu"] = fit.MutationRate,
                ["ancestor"] = fit.Settings.Ancestor.Name,
                ["length"] = fit.Settings.Ancestor.Length,
                ["seed"] = fit.Settings.Seed,
                ["notes"] = new JsonArray([.. fit.Notes.Select(note => JsonValue.Create(note))]),
            }
        );

    private static JsonObject Of(Estimate? estimate) =>
        new()
        {
            ["estimate"] = estimate?.Value,
            ["low"] = estimate?.Low,
            ["high"] = estimate?.High,
        };

    private static JsonObject Of(LikelihoodRatio ratio) => new() { ["log_ratio"] = ratio.LogRatio, ["p_value"] = ratio.PValue };

    private static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static string Text(JsonNode node) => node.ToJsonString(Indented) + "\n";
}
