/** A tree as a Boost.Test binary lists it, with the marks that it does not escape. */
export const LISTING = `digraph G {rankdir=LR;
tu1[shape=ellipse,peripheries=2,fontname=Helvetica,color=green,label="My "tests""];
{
tu2[shape=Mrecord,fontname=Helvetica,color=green,label="s|C:\\a (1)\\t.cpp(1)|labels: @x|y @z"];
tu1 -> tu2;
tu2 -> tu65537[color=red,style=dotted,constraint=false];
{
tu65536[shape=Mrecord,fontname=Helvetica,color=green,label="f<"a|b"];(2)>|/t|u.cpp(2)|timeout=5|expected failures=3"];
tu2 -> tu65536;
}
tu65537[shape=Mrecord,fontname=Helvetica,color=yellow,label="off|t.cpp(3)"];
tu1 -> tu65537;
}
}
`;
