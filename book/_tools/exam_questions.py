"""The exam's questions, all on the main road. Each draws data and works its answers.

In a text, ``@name`` stands for one of the question's facts, set as mathematics.
"""

from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

import sympy as sp
from sympy import Rational as R

u, w, x, t, xi, lam, n = sp.symbols("u w x t xi lambda n", real=True)


class Part(NamedTuple):
    marks: int
    task: str
    answer: str  # with [k] after each step that earns k marks


class Question(NamedTuple):
    title: str
    setting: str
    parts: list[Part]
    facts: dict[str, Any]


def jumps(a: Sequence) -> list:
    return [a[(j + 1) % len(a)] - a[j] for j in range(len(a))]


def variation(a: Sequence) -> Any:
    return sum(map(abs, jumps(a)))


def transform(draw: Random) -> Question:
    a, k, slope = draw.randint(2, 4), draw.randint(1, 3), draw.choice([5, 10, 15])
    sine, growth = a * sp.sin(k * u) / k, a * (sp.exp(k * u) - 1) / k
    c, base, angle, of_u, B = draw.choice(
        [
            (a * sp.cos(k * u), 0, sp.pi / (3 * k), sine, a**2 - (k * w) ** 2),
            (a * sp.exp(k * u), 0, sp.log(2) / k, growth, (a + k * w) ** 2),
            (a * u, k, 5, a * (u**2 - k**2) / 2, (a * k) ** 2 + 2 * a * w),
        ]
    )
    there = c.subs(u, angle)
    facts = dict(c=c, base=base, angle=angle, w=of_u, B=B, slope=slope, there=there)
    setting = r"""Let $u$ be a smooth periodic solution of $u_t=c(u)\,(c(u)\,u_x)_x$
        with $c(u)=@c$. Its values lie in an interval on which $c>0$. Put
        $w=\int_{@base}^u c(s)\,ds$."""
    parts = [
        Part(3, r"Show that $w_t=c(u)^2\,w_{xx}$.",
            r"""By the chain rule $w_x=cu_x$ and $w_t=cu_t$ [1]. So the equation is
            $u_t=cw_{xx}$ [1], and we multiply by $c$ [1]."""),
        Part(3, r"Find $w$ as a function of $u$, and $B=c^2$ as a function of $w$.",
            r"$w=@w$ [1]. Eliminating $u$ gives $B(w)=@B$ [2]."),
        Part(4, r"""Derive an equation for $z=w_x$. At $t=0$ we have $|z|\le@slope$. Use
            the maximum principle to bound $|u_x|$ at any later point where
            $u=@angle$.""",
            r"""Differentiating gives $z_t=(B(w)z_x)_x$ [2], so $|z|\le@slope$ for all
            time [1]. There $c=@there$, and $|u_x|=|z|/c\le@bound$ [1]."""),
    ]  # fmt: skip
    return Question("A transform", setting, parts, facts | {"bound": slope / there})


def amplification(draw: Random) -> Question:
    theta, b = draw.choice([R(1, 6), R(1, 4), R(1, 3)]), draw.randint(2, 4)
    square = sp.sin(xi / 2) ** 2
    stencil, symbol, top = draw.choice(
        [
            (r"w_{j+1}-2w_j+w_{j-1}", 4 * square, 4),
            (r"\tfrac14(w_{j+2}-2w_j+w_{j-2})", sp.sin(xi) ** 2, 1),
            (r"\tfrac15(w_{j+2}+w_{j+1}-4w_j+w_{j-1}+w_{j-2})",
             R(4, 5) * (sp.sin(xi) ** 2 + square), R(5, 4)),
        ]
    )  # fmt: skip
    given = R(draw.choice([1, 2, 5]), b)
    s = given * b * symbol.subs(xi, sp.pi / 2)
    facts = dict(theta=theta, rest=1 - theta, b=b, stencil=stencil, symbol=symbol)
    facts |= dict(top=top, given=given, s=s, g=(1 - (1 - theta) * s) / (1 + theta * s))
    facts |= dict(largest=2 / (1 - 2 * theta), limit=2 / ((1 - 2 * theta) * b * top))
    setting = r"""For $w_t=@b\,w_{xx}$, put $Lw_j=@stencil$ and consider the scheme
        \[w_j^{n+1}=w_j^n+@b\lambda\Bigl(@theta Lw_j^{n+1}+@rest Lw_j^n\Bigr).\]"""
    parts = [
        Part(4, r"Find the factor $g(\xi)$ by which a step multiplies $e^{ij\xi}$.",
            r"""$L$ multiplies the mode by $-m$, where $m=@symbol$ [2]. With
            $s=@b\lambda m$ we get $g=(1-@rest s)/(1+@theta s)$ [2]."""),
        Part(2, r"Evaluate $g(\pi/2)$ for $\lambda=@given$.",
            r"Here $s=@s$ [1], so $g=@g$ [1]."),
        Part(4, r"Find the largest $\lambda$ for which $|g(\xi)|\le1$ for all $\xi$.",
            r"""Since $s\ge0$, we have $g\le1$, and $g\ge-1$ exactly if $s\le@largest$
            [2]. As a polynomial in $\cos\xi\in[-1,1]$, $m$ has the maximum $@top$ [1].
            So $\lambda\le@limit$ [1]."""),
    ]  # fmt: skip
    return Question("An amplification factor", setting, parts, facts)


def weak_solution(draw: Random) -> Question:
    b, level, period = draw.randint(1, 3), draw.randint(1, 4), draw.choice([1, 2, 4])
    start, height = draw.randint(1, 3), draw.randint(1, 3)
    A, kink = start / (1 + 2 * b * start * t), R(-4 * height, period)
    facts = dict(B=b * (w - level), level=level, period=period, start=start, A=A)
    facts |= dict(rate=-2 * b, jump=2 * period * A, peak=level + height)
    facts |= dict(middle=R(period, 2), kink=kink, leak=b * height * kink)
    setting = r"""Consider $w_t=B(w)\,w_{xx}$ with $B(w)=@B$, for functions
        $w\ge@level$ of period $@period$ in $x$. You may quote the corner condition."""
    parts = [
        Part(3, r"""Find $A(t)$, with $A(0)=@start$, such that
            $w=@level+A(t)\,x\,(@period-x)$ solves the equation for $0<x<@period$.""",
            r"$w_{xx}=-2A$ [1], so $A'=@rate A^2$ [1] and $A=@A$ [1]."),
        Part(4, r"""Extend $w$ periodically, and find the jump of $w_x$ at $x=0$. Is $w$
            a classical solution? Is it a weak solution?""",
            r"""The jump is $[w_x]=@jump$ [1]. It is not zero, so $w$ is not classical
            [1]. A function that is classical between its corners is a weak solution
            exactly if $B(w)\,[w_x]=0$ at each [1]. Here $B(@level)=0$, so it is
            [1]."""),
        Part(3, r"""A tent is linear between $w=@level$ at $x=0$, $w=@peak$ at
            $x=@middle$ and $w=@level$ at $x=@period$, and does not move. Evaluate the
            corner condition at both corners. Is the tent a weak solution?""",
            r"""Between the corners $w_t=0=w_{xx}$, and at $x=0$ again $B=0$ [1]. At the
            top $[w_x]=@kink$, so $B(w)\,[w_x]=@leak$ [1]. It is not [1]."""),
    ]  # fmt: skip
    return Question("A weak solution", setting, parts, facts)


def step_by_hand(draw: Random) -> Question:
    low, scale = draw.randint(-3, 1), draw.randint(1, 3)
    B = sp.expand(scale * (w - low) * (low + 4 - w))
    # The data miss the middle value, at which B is largest, and hold one of its zeros.
    offsets = [draw.choice([0, 4]), 1, 3, draw.choice([1, 3]), draw.choice([1, 3])]
    old = [low + offset for offset in draw.sample(offsets, 5)]
    limit, slopes = R(1, 8 * scale), jumps(old)
    second = [slopes[j] - slopes[j - 1] for j in range(5)]
    weights = [B.subs(w, value) for value in old]
    new = [old[j] + limit * weights[j] * second[j] for j in range(5)]
    facts = dict(B=B, old=old, new=new, second=second, weights=weights, limit=limit)
    facts |= dict(least=min(old), most=max(old), top=4 * scale, middle=low + 2)
    facts |= dict(before=variation(old), after=variation(new), pin=weights.index(0))
    setting = r"""Take the explicit scheme $w_j^{n+1}=w_j^n+\lambda B(w_j^n)\,
        \Delta_+\Delta_-w_j^n$ on five nodes, with $B(w)=@B$ and $w^0=@old$."""
    parts = [
        Part(2, r"Find $B_{\max}$, and the $\lambda$ with CFL number 1.",
            r"""On the whole range $[@least,@most]$ the maximum is $B(@middle)=@top$
            [1]. So $\lambda=@limit$ [1]."""),
        Part(4, r"Take one step with this $\lambda$.",
            r"""$\Delta_+\Delta_-w^0=@second$ [1] and $B(w^0)=@weights$ [1].
            So $w^1=@new$ [2]."""),
        Part(2, r"Compute $|w^0|_{BV}$ and $|w^1|_{BV}$.",
            r"They are $@before$ [1] and $@after$ [1]."),
        Part(2, r"Name a node whose value never changes, and prove that it does not.",
            r"""Node $@pin$ has $B(w_j^0)=0$ [1]. If $B(w_j^n)=0$, then
            $w_j^{n+1}=w_j^n$, and induction does the rest [1]."""),
    ]  # fmt: skip
    return Question("A step by hand", setting, parts, facts)


def harten_conditions(draw: Random) -> Question:
    edge_holds = draw.random() < 0.5
    while True:  # until one condition fails, and its conclusion with it
        minus, plus, old = ([draw.randint(0, 3) for _ in range(4)] for _ in range(3))
        edge = [minus[j] + plus[j] for j in range(4)]  # in quarters
        node = [minus[j - 1] + plus[j] for j in range(4)]
        rise = jumps(old)
        new = [
            4 * old[j] - minus[j - 1] * rise[j - 1] + plus[j] * rise[j]
            for j in range(4)
        ]
        old = [4 * value for value in old]
        leaves = min(new) < min(old) or max(new) > max(old)
        grows = variation(new) > variation(old)
        if (max(edge) <= 4 and leaves) if edge_holds else (max(node) <= 4 and grows):
            break
    quarters = dict(minus=minus, plus=plus, edge=edge, node=node)
    facts: dict[str, Any] = {k: [R(q, 4) for q in v] for k, v in quarters.items()}
    facts |= dict(old=old, new=new, before=variation(old), after=variation(new))
    facts |= dict(holds="edge" if edge_holds else "node")
    facts |= dict(kept="variation" if edge_holds else "range")
    facts |= dict(lost="range" if edge_holds else "variation")
    setting = r"""On four nodes, a step from $a$ to $q$ is
        \[q_j=a_j-\alpha^-_{j-1/2}\Delta_-a_j+\alpha^+_{j+1/2}\Delta_+a_j.\]
        On the edges $\frac12,\frac32,\frac52,\frac72$ the coefficients are
        $\alpha^-=@minus$ and $\alpha^+=@plus$."""
    parts = [
        Part(2, r"State the two conditions of Harten's lemma, and what each gives.",
            r"""The coefficients are nonnegative. The edge condition
            $\alpha^-_{j+1/2}+\alpha^+_{j+1/2}\le1$ gives $|q|_{BV}\le|a|_{BV}$ [1]. The
            node condition $\alpha^-_{j-1/2}+\alpha^+_{j+1/2}\le1$ gives
            $\min a\le q_j\le\max a$ [1]."""),
        Part(3, r"Which of them holds here?",
            r"""The sums are $@edge$ on the edges [1] and $@node$ at the nodes [1]. Only
            the @holds condition holds [1]."""),
        Part(5, r"Take a step from $a=@old$, and test both conclusions of the lemma.",
            r"""$q=@new$ [3]. The variation goes from $@before$ to $@after$ [1]. The
            bound on the @kept holds, as it must, and that on the @lost fails [1]."""),
    ]  # fmt: skip
    return Question("Harten's conditions", setting, parts, facts)


def variant(draw: Random) -> Question:
    theta, top = draw.choice([R(1, 4), R(1, 3), R(1, 2), R(2, 3)]), draw.randint(1, 4)
    cells, drift = draw.choice([4, 5, 10]), draw.randint(1, 2)
    speed, rightwards = drift * cells, draw.random() < 0.5
    upwind = rf"b_j+{drift}"
    facts = dict(theta=theta, rest=1 - theta, top=top, dx=R(1, cells))
    facts |= dict(term=f"{'-' if rightwards else '+'}{speed}", most=2 * top + drift)
    facts |= dict(side="-" if rightwards else "+")
    facts |= dict(left=upwind if rightwards else "b_j")
    facts |= dict(right="b_j" if rightwards else upwind)
    facts |= dict(limit=1 / ((1 - theta) * (2 * top + drift)))
    setting = r"""Let $0\le B\le@top$. For $w_t=B(w)\,w_{xx}@term\,w_x$, take
        $\Delta x=@dx$, $\theta=@theta$ and $b_j=B(w_j^{n+\theta})$ in the scheme
        \[\frac{w_j^{n+1}-w_j^n}{\Delta t}
        =b_j\,D_+D_-w_j^{n+\theta}@term\,D_{@side}w_j^{n+\theta}.\]"""
    parts = [
        Part(4, r"Write a step in Harten's form, and give its four coefficients.",
            r"""With $p=w^{n+\theta}$, node $j$ gains
            $-\lambda(@left)\Delta_-p_j+\lambda(@right)\Delta_+p_j$ [2]. So
            $\alpha^-_{j-1/2}=@rest\lambda(@left)$ and
            $\alpha^+_{j+1/2}=@rest\lambda(@right)$ [1]. The $\beta^\pm$ are the same
            with $@theta$ as the first factor [1]."""),
        Part(3, r"""Find the largest $\lambda$ for which Harten's lemma bounds the range
            and the variation for every such $B$.""",
            r"""No coefficient is negative [1]. Each sum, on an edge or at a node, is at
            most $@rest\lambda\cdot@most$, with equality if $B\equiv@top$ [1].
            So $\lambda\le@limit$ [1]."""),
        Part(3, r"""Let $q_j=r_j-\beta^-_{j-1/2}\Delta_-q_j+\beta^+_{j+1/2}\Delta_+q_j$
            with $\beta^\pm\ge0$. Prove, without the lemma, that $\max q\le\max r$.""",
            r"""Choose $j$ where $q$ is largest [1]. There $\Delta_-q_j\ge0$ and
            $\Delta_+q_j\le0$ [1], so $\max q=q_j\le r_j\le\max r$ [1]."""),
    ]  # fmt: skip
    return Question("A variant of the scheme", setting, parts, facts)


def continuity_in_time(draw: Random) -> Question:
    top, values = draw.choice([1, 4, 9]), [0]
    while not 0 < variation(jumps(values)) <= 12:
        values = [draw.randint(0, 3) for _ in range(4)]
    V = variation(jumps(values))
    facts = dict(top=top, values=values, slopes=jumps(values), V=V, rate=top * V)
    facts |= dict(twice=2 * V, constant=2 * V * sp.sqrt(top))
    setting = r"""Let $0\le B\le@top$. The data $w_0$ have period $4$, take the values
        $@values$ at $x=0,1,2,3$, and are linear in between. We solve $w_t=B(w)\,w_{xx}$
        by the $\theta$-scheme, and put $z^n=D_+w^n$."""
    parts = [
        Part(2, r"Compute $V=|w_0'|_{BV}$ over one period.",
            r"The slopes are $@slopes$ [1]. Their four jumps give $V=@V$ [1]."),
        Part(4, r"""Suppose that $|z^n|_{BV}\le V$ for all $n$. Prove that
            $\|w^{n+1}-w^n\|_1\le K\Delta t$, and give $K$ as a number.""",
            r"""$w_j^{n+1}-w_j^n=\Delta t\,B(w_j^{n+\theta})\,D_-z_j^{n+\theta}$ [1].
            Also $\|D_-z^{n+\theta}\|_1=|z^{n+\theta}|_{BV}$ [1], which is at most $V$
            by the triangle inequality [1]. So $K=@rate$ [1]."""),
        Part(4, r"""A limit has $|w_x(t)|_{BV}\le V$ and $\|w(t)-w(s)\|_{L^1}\le
            K|t-s|$. Prove that $\|w_x(t)-w_x(s)\|_{L^1}\le C\sqrt{|t-s|}$, and give
            $C$. You may use Kru\v{z}kov's lemma: if $|\int g\varphi\,dx|\le
            A\|\varphi'\|_{L^\infty}$ for all periodic Lipschitz $\varphi$, then
            $\|g\|_{L^1}\le\sqrt{2A\,|g|_{BV}}$.""",
            r"""Take $g=w_x(t)-w_x(s)$, so that $|g|_{BV}\le@twice$ [1]. By parts,
            $\int g\varphi\,dx=-\int(w(t)-w(s))\,\varphi'\,dx$ [1], so $A=@rate\,|t-s|$
            will do [1]. This gives $C=@constant$ [1]."""),
    ]  # fmt: skip
    return Question("Continuity in time", setting, parts, facts)


def ripple(draw: Random) -> Question:
    up, down = draw.sample([1, 2, 3, 4], 2)
    level, B = draw.choice([-2, -1, 1, 2]), draw.choice([16, 25]) - w**2
    facts = dict(up=up, down=down, level=level, B=B, share=R(down, up + down))
    facts |= dict(height=R(up * down, up + down) / n, square=up * down)
    facts |= dict(derivative=-2 * level, limit=-2 * level * up * down)
    facts |= dict(variation=2 * (up + down) * n)
    setting = r"""The continuous function $w_n$ has period $1/n$. In each period it
        rises from $w_n(0)=@level$ with slope $@up$, and then falls back with slope
        $-@down$. Let $B(w)=@B$."""
    parts = [
        Part(2, r"Find the height of a tooth, and the uniform limit $w$ of the $w_n$.",
            r"""It rises for the share $@share$ of a period, to the height $@height$
            [1]. So $w\equiv@level$ [1]."""),
        Part(3, r"""Find the limit of $\int_0^1B'(w_n)\,(w_n')^2\,dx$, and compare it
            with the same integral for $w$.""",
            r"""$\int_0^1(w_n')^2\,dx=@square$ [1], and $B'(w_n)\to@derivative$
            uniformly. The limit is $@limit$ [1], but $w$ gives $0$ [1]."""),
        Part(2, r"""Compute $|w_n'|_{BV}$ over $[0,1)$. Which of the four bounds keeps
            the scheme from such ripples?""",
            r"It is $@variation$ [1], which the bound on $|z^n|_{BV}$ forbids [1]."),
        Part(3, r"""Let $|z_n|\le L$ and $z_n\to z$ in $L^1$, with $|z|\le L$. Prove
            that $z_n^2\to z^2$ in $L^1$.""",
            r"""$|z_n^2-z^2|=|z_n+z|\,|z_n-z|$ [1] $\le2L\,|z_n-z|$ [1], and the
            integral of this tends to zero [1]."""),
    ]  # fmt: skip
    return Question("Passing to the limit", setting, parts, facts)


KINDS = [
    transform,
    amplification,
    weak_solution,
    step_by_hand,
    harten_conditions,
    variant,
    continuity_in_time,
    ripple,
]


def questions(seed: str) -> list[Question]:
    return [kind(Random(f"{seed}/{kind.__name__}")) for kind in KINDS]
