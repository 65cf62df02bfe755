using System.Globalization;
using System.Text;

namespace CtsFast.IO;

/// <summary>A key or a position in a result, as a node in the tree that the paths of a batch's columns form.</summary>
internal sealed class ColumnPath
{
    private readonly byte[] _key;
    private readonly int _position;
    private ColumnPath[] _children = [];

    private ColumnPath(string step)
    {
        _key = Encoding.UTF8.GetBytes(step);
        _position = int.TryParse(step, CultureInfo.InvariantCulture, out int position) ? position : -1;
    }

    /// <summary>The column whose path ends here; −1 if there is none.</summary>
    public int Column { get; private set; } = -1;

    public static ColumnPath TreeOf(IReadOnlyList<BatchColumn> columns)
    {
        var root = new ColumnPath("");
        for (int i = 0; i < columns.Count; i++)
        {
            ColumnPath node = root;
            foreach (string step in columns[i].Path.Split('/').Select(Unescape))
                node = node.Find(Encoding.UTF8.GetBytes(step)) ?? node.Add(step);

            node.Column = i;
        }

        return root;
    }

    /// <summary>A key as a step of a path, with its slashes written as in a JSON pointer.</summary>
    public static string Escape(string key) => new StringBuilder(key).Replace("~", "~0").Replace("/", "~1").ToString();

    private static string Unescape(string step) => new StringBuilder(step).Replace("~1", "/").Replace("~0", "~").ToString();

    /// <summary>The node below a key; null if no column lies there.</summary>
    public ColumnPath? Find(ReadOnlySpan<byte> key)
    {
        foreach (ColumnPath child in _children)
        {
            if (child._key.Length == key.Length && key.SequenceEqual(child._key))
                return child;
        }

        return null;
    }

    /// <summary>The node below a position in a list; null if no column lies there.</summary>
    public ColumnPath? At(int position)
    {
        foreach (ColumnPath child in _children)
        {
            if (child._position == position)
                return child;
        }

        return null;
    }

    private ColumnPath Add(string step)
    {
        _children = [.. _children, new ColumnPath(step)];
        return _children[^1];
    }
}
