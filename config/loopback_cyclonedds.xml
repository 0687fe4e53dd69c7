<CycloneDDS>
  <!-- Cyclone DDS on 127.0.0.1 alone, with room for the many processes of two Nav2 stacks. -->
  <Domain id="any">
    <General>
      <Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces>
      <AllowMulticast>false</AllowMulticast>
    </General>
    <Discovery>
      <ParticipantIndex>auto</ParticipantIndex>
      <MaxAutoParticipantIndex>100</MaxAutoParticipantIndex>
      <Peers><Peer address="127.0.0.1"/></Peers>
    </Discovery>
    <!-- As they all greet each other at once, a smaller buffer overflows and some never meet. -->
    <Internal><SocketReceiveBufferSize max="4MiB"/></Internal>
  </Domain>
</CycloneDDS>
