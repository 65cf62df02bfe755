using System.Linq.Expressions;

namespace CtsFast.GreyBox;

/// <summary>Turns a kernel's operations into machine code, through an expression tree with one local for each.</summary>
internal static class KernelCompiler
{
    public static Action<double[], double[], double[]> Compile(Node[] body, Node[] results)
    {
        ParameterExpression slots = Expression.Parameter(typeof(double[]));
        ParameterExpression state = Expression.Parameter(typeof(double[]));
        ParameterExpression output = Expression.Parameter(typeof(double[]));
        var locals = new Dictionary<Node, ParameterExpression>();
        var statements = new List<Expression>();

        Expression Read(Node node) => node.IsConstant
            ? Expression.Constant(node.Value)
            : locals.GetValueOrDefault(node) ?? (Expression)Expression.ArrayIndex(slots, Expression.Constant(node.Id));

        foreach (Node node in body)
        {
            Expression[] a = Array.ConvertAll(node.Arguments, Read);
            Expression value = node.Operation switch
            {
                Operation.State => Expression.ArrayIndex(state, Expression.Constant((int)node.Value)),
                Operation.Add => Expression.Add(a[0], a[1]),
                Operation.Subtract => Expression.Subtract(a[0], a[1]),
                Operation.Multiply => Expression.Multiply(a[0], a[1]),
                Operation.Divide => Expression.Divide(a[0], a[1]),
                Operation.Negate => Expression.Negate(a[0]),
                Operation.Unary => Call(node.Function!.Unary!, a),
                Operation.Binary => Call(node.Function!.Binary!, a),
                _ => Call(Functions.Choose, a),
            };
            locals[node] = Expression.Variable(typeof(double));
            statements.Add(Expression.Assign(locals[node], value));
        }

        // The last result goes first, so that its bounds check covers the others.
        for (int i = results.Length - 1; i >= 0; i--)
            statements.Add(Expression.Assign(Expression.ArrayAccess(output, Expression.Constant(i)), Read(results[i])));
        BlockExpression block = Expression.Block(typeof(void), locals.Values, statements);
        return Expression.Lambda<Action<double[], double[], double[]>>(block, slots, state, output).Compile();
    }

    private static MethodCallExpression Call(Delegate function, Expression[] arguments) =>
        Expression.Call(function.Target is null ? null : Expression.Constant(function.Target), function.Method, arguments);
}
