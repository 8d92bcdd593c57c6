# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/media/i2c/ite,cat9883c.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ITE CAT9883C and pin-compatible video digitisers

maintainers:
  - Linuxdrivers maintainers <maintainers@users.noreply.linuxdrivers.example>

description:
  Three 8-bit converters and a line-locked PLL that digitise analog RGB or YPbPr
  video onto a parallel bus. The bus has a pixel clock, HSOUT and VSOUT, but no
  data enable and no field signal. The I2C port runs at 100 kHz at most.

properties:
  compatible:
    description:
      No register tells the parts or the speed grades apart. The number is the
      grade in MHz, and a final "b" is the industrial temperature range, which
      has other VCO ranges.
    enum:
      - adi,ad9883a-110
      - adi,ad9883a-140
      - adi,ad9883ab-110
      - adi,ad9883ab-140
      - adi,ad9985-110
      - adi,ad9985-140
      - adi,ad9985a-110
      - adi,ad9985a-140
      - adi,ad9985ab-110
      - adi,ad9985b-110
      - ite,cat9883c
      - mstar,mst9883-110
      - mstar,mst9883-140

  reg:
    description: 0x4c with pin A0 low, 0x4d with it high.
    maxItems: 1

  vd-supply:
    description: Analog supply, 3.3 V.

  vdd-supply:
    description: Output supply, 2.5 V to 3.3 V.

  pvd-supply:
    description: PLL supply, 3.3 V.

  vsync-gpios:
    description:
      A GPIO with an interrupt, preferably on both edges, wired to VSOUT. The
      chip has no time base, so this is the only way to measure the rate and
      the width of Vsync.
    maxItems: 1

  ite,clamp-active:
    description:
      The board drives the CLAMP pin to this level during the back porch. Without
      this property the chip times the clamp from Hsync.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]

  ite,coast-active:
    description:
      The board drives the COAST pin to this level around Vsync. Without this
      property the PLL coasts on Vsync itself.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1]

  ite,drive-strength:
    description:
      The strength of the outputs, from the weakest that a known board uses to
      the strongest. The currents are not documented.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 1, 2]
    default: 1

  ite,follow-sync-polarity:
    description:
      HSOUT and VSOUT take the polarities of the video mode, and the endpoint's
      are ignored. This is for boards that pass the syncs on to a monitor.
    type: boolean

  ite,hsout-gates-line:
    description:
      The receiver takes only the clocks outside the HSOUT pulse, for example
      because HSOUT is wired to its data enable.
    type: boolean

  ite,vsout-gates-frame:
    description:
      The receiver takes only the lines outside the VSOUT pulse. Without this
      property it counts lines from the start of the pulse.
    type: boolean

  ite,max-pixel-clock-hz:
    description:
      The highest pixel clock that the board is known to work at. The default
      is the part's rating. Only the CAT9883C, rated 150 MHz, may exceed that.
    minimum: 27000000
    maximum: 162000000

  ite,pipeline-delay:
    description:
      The pixel clocks by which the data lags HSOUT at the receiver, latches on
      the board included. A larger value moves the captured picture to the left.
      The default is 4, and 6 on the MST9883.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 64

  port:
    description: The parallel output.
    $ref: /schemas/graph.yaml#/$defs/port-base
    unevaluatedProperties: false

    properties:
      endpoint:
        $ref: /schemas/media/video-interfaces.yaml#
        unevaluatedProperties: false

        properties:
          bus-type:
            const: 5

          bus-width:
            description:
              24 has red (or Cr) on bits 23:16, green (Y) on 15:8 and blue (Cb)
              on 7:0. 16 carries YCbCr 4:2:2 only, with luma on the green outputs
              and chroma on the red ones, which are bits 23:8 of a 24-bit bus.
            enum: [16, 24]
            default: 24

          hsync-active:
            default: 1

          vsync-active:
            default: 1

          pclk-sample:
            const: 1

          data-active:
            const: 1

          slave-mode: false

    required:
      - endpoint

dependencies:
  ite,vsout-gates-frame: [ 'ite,hsout-gates-line' ]

required:
  - compatible
  - reg
  - vd-supply
  - vdd-supply
  - pvd-supply
  - port

allOf:
  - if:
      not:
        properties:
          compatible:
            contains:
              const: ite,cat9883c
    then:
      properties:
        ite,drive-strength: false
        ite,max-pixel-clock-hz:
          maximum: 140000000

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        video-decoder@4c {
            compatible = "ite,cat9883c";
            reg = <0x4c>;
            vd-supply = <&analog_3v3>;
            vdd-supply = <&io_3v3>;
            pvd-supply = <&pll_3v3>;
            vsync-gpios = <&gpio1 7 GPIO_ACTIVE_HIGH>;

            port {
                endpoint {
                    remote-endpoint = <&capture_in>;
                    bus-width = <24>;
                    hsync-active = <1>;
                    vsync-active = <1>;
                    pclk-sample = <1>;
                };
            };
        };
    };
