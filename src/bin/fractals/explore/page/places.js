// Somewhere to start.

/** @type {Record<string, string>} names, and their settings as in an address */
export const PLACES = {
  Seahorses: "center=-0.7463,0.1102&zoom=300&shading=relief",
  Spirals: "center=-0.7418829388811423032764916351571,0.1235141353503072228217759227485&zoom=1e25&palette=lagoon&shading=relief",
  Minibrot: "center=-0.7436438870371588707780645434936426,0.1318259042053122928210973548747673&zoom=8e14&shading=distance",
  Mandala: "center=-0.7418829388811423032764908557051445544207004754855872904,0.1235141353503072228217765969623683363878802545978859849&zoom=3e44&palette=orchid&shading=relief",
  Lightning: "center=0,1&zoom=1e1000&palette=ember&shading=distance",
  Dragon: "set=julia&c=-0.8,0.156&zoom=1.4&palette=moss&shading=relief",
  Cubic: "power=3&center=0.3701492,0.6374382&zoom=4e4&palette=lagoon",
  Armada: "set=burning-ship&center=-1.762,-0.035&zoom=30&palette=ember",
};
