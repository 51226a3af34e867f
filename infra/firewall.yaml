AWSTemplateFormatVersion: "2010-09-09"
Description: >-
  Mechinot Match's limit on requests from one address. CloudFront takes a firewall only from
  us-east-1, so `mechinot deploy --rate-limit` keeps it in a stack of its own.

Parameters:
  RateLimit:
    Type: Number
    MinValue: 10
    Description: How many requests one address may send to the API in five minutes.

Resources:
  WebAcl:
    Type: AWS::WAFv2::WebACL
    Properties:
      Scope: CLOUDFRONT
      DefaultAction:
        Allow: {}
      # A sampled request would show its token.
      VisibilityConfig:
        { MetricName: !Ref AWS::StackName, CloudWatchMetricsEnabled: true, SampledRequestsEnabled: false }
      Rules:
        - Name: one-address
          Priority: 0
          Action:
            Block:
              CustomResponse:
                ResponseCode: 429 # the pages wait and try again
          VisibilityConfig:
            { MetricName: one-address, CloudWatchMetricsEnabled: true, SampledRequestsEnabled: false }
          Statement:
            RateBasedStatement:
              Limit: !Ref RateLimit
              AggregateKeyType: IP
              ScopeDownStatement:
                ByteMatchStatement:
                  FieldToMatch:
                    UriPath: {}
                  PositionalConstraint: STARTS_WITH
                  SearchString: /api/
                  TextTransformations:
                    - { Priority: 0, Type: URL_DECODE }
                    - { Priority: 1, Type: NORMALIZE_PATH }

Outputs:
  WebAclArn:
    Value: !GetAtt WebAcl.Arn
