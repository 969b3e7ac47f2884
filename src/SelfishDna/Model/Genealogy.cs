namespace SelfishDna.Model;

/// <summary>One element of a genealogy. It lives on from its birth; its children are copies of it.</summary>
/// <param name="Number">Its place in the order of birth in the whole family, from 0.</param>
/// <param name="Parent">The index of its parent in <see cref="Genealogy.Elements"/>; −1 for the ancestor.</param>
/// <param name="Birth">When it was copied, in 1/μ0.</param>
/// <param name="IsActive">Whether it can duplicate.</param>
/// <param name="IsSampled">Whether it is one of the copies observed today, and not only an ancestor of one.</param>
public readonly record struct Element(int Number, int Parent, double Birth, bool IsActive, bool IsSampled)
{
    /// <summary>The name of this copy in FASTA and Newick output.</summary>
    public string Name => Invariant($"copy{Number + 1}");
}

/// <summary>Who was copied from whom, and when, for the sampled copies and their ancestors.</summary>
public sealed class Genealogy
{
    internal Genealogy(Element[] elements, int familySize, double burstDuration, double silentDuration)
    {
        Nodes = elements;
        FamilySize = familySize;
        BurstDuration = burstDuration;
        Age = burstDuration + silentDuration;
        foreach (Element element in elements)
        {
            SampleSize += element.IsSampled ? 1 : 0;
        }
    }

    /// <summary>The elements depth first: each is followed by its descendants, children in order of birth.</summary>
    public IReadOnlyList<Element> Elements => Array.AsReadOnly(Nodes);

    /// <summary>The number of elements in the whole family, sampled or not.</summary>
    public int FamilySize { get; }

    /// <summary>The number of sampled copies.</summary>
    public int SampleSize { get; }

    /// <summary>When the burst of this family, or its last wave, ended.</summary>
    public double BurstDuration { get; }

    /// <summary>The time from the ancestor to today.</summary>
    public double Age { get; }

    internal Element[] Nodes { get; }

    /// <summary>The time since an element was inserted, in 1/μ0.</summary>
    public double AgeOf(Element element) => Math.Max(0, Age - element.Birth);
}
