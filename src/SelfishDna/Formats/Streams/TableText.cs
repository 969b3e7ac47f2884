namespace SelfishDna.Formats;

/// <summary>Users' text in tab-separated output.</summary>
public static class TableText
{
    /// <summary>The text as one cell, which a spreadsheet takes for neither a formula nor the start of a quotation.</summary>
    public static string Cell(string text)
    {
        string flat = string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
        return flat is ['=' or '+' or '-' or '@' or '"', ..] ? "'" + flat : flat;
    }
}
