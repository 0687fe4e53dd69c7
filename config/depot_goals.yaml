# Eight stations on worlds/depot/depot.yaml. The supporter is to wait 1 m beside the teammate's.
frame: map
goals:
  inbound: {position: [2.0, 3.0], support: [2.0, 2.0]}
  charger: {position: [5.0, 13.5], support: [4.0, 13.5]}
  packing: {position: [11.0, 7.5], support: [11.0, 6.5]}
  shelves: {position: [19.2, 11.7], support: [19.2, 12.7]}
  outbound: {position: [28.0, 13.3], support: [29.0, 13.3]}
  aisle: {position: [22.4, 6.8], support: [22.4, 5.8]}
  pallets: {position: [17.0, 1.2], support: [18.0, 1.2]}
  returns: {position: [28.6, 3.5], support: [28.6, 2.5]}
