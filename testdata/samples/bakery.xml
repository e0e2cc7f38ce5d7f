<!-- Four trays share one mixer and then one oven. Finish as early as possible. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="mix" size="[4]"> 0..200 </array>
    <array id="bake" size="[4]"> 0..200 </array>
  </variables>
  <constraints>
    <noOverlap> <origins> mix[] </origins> <lengths> 20 5 15 30 </lengths> </noOverlap>
    <noOverlap> <origins> bake[] </origins> <lengths> 25 10 40 15 </lengths> </noOverlap>
    <group>
      <intension> eq(add(%0,%1),%2) </intension>
      <args> mix[0] 20 bake[0] </args>
      <args> mix[1] 5 bake[1] </args>
      <args> mix[2] 15 bake[2] </args>
      <args> mix[3] 30 bake[3] </args>
    </group>
  </constraints>
  <objectives>
    <minimize type="maximum"> add(bake[0],25) add(bake[1],10) add(bake[2],40) add(bake[3],15) </minimize>
  </objectives>
</instance>
