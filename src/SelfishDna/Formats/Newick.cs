using System.Globalization;
using SelfishDna.Model;

namespace SelfishDna.Formats;

/// <summary>Writes genealogies as Newick trees.</summary>
public static class Newick
{
    /// <summary>A binary tree of the sampled copies, with lengths in 1/μ0. The root has a length too: the time to the first split.</summary>
    public static void Write(TextWriter output, Genealogy genealogy)
    {
        Element[] elements = genealogy.Nodes;

        // The parent's next child, and each element's first.
        int[] sibling = new int[elements.Length],
            child = new int[elements.Length];
        for (int i = elements.Length - 1; i > 0; i--)
        {
            (sibling[i], child[elements[i].Parent]) = (child[elements[i].Parent], i);
        }

        // A stack of its own, as a master element's lineage nests as deep as it has children.
        var work = new Stack<(string? Text, int Element, int NextChild, double Since)>([(null, 0, child[0], 0)]);
        while (work.TryPop(out (string? Text, int Element, int NextChild, double Since) top))
        {
            (string? text, int element, int next, double since) = top;
            if (text is not null || next == 0)
            {
                output.Write(text ?? elements[element].Name + Length(genealogy.Age - since));
            }
            else if (sibling[next] == 0 && !elements[element].IsSampled)
            {
                work.Push((null, next, child[next], since));
            }
            else
            {
                double birth = elements[next].Birth;
                output.Write('(');
                work.Push((")" + Length(birth - since), 0, 0, 0));
                work.Push((null, element, sibling[next], birth));
                work.Push((",", 0, 0, 0));
                work.Push((null, next, child[next], birth));
            }
        }

        output.Write(";\n");
    }

    private static string Length(double time) => ":" + time.ToString("0.############", CultureInfo.InvariantCulture);
}
